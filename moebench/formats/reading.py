"""Reading point files."""

from pathlib import Path

import numpy as np

from moebench.arrays import Floats
from moebench.formats.text import read_text


def read_front(path: Path) -> Floats:
    """All the points of a reference front's file."""
    return np.loadtxt(read_text(path).replace(",", " ").splitlines(), ndmin=2)
