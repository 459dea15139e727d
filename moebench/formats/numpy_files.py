"""numpy's .npy and .npz files. Pickled objects are never loaded, since loading them runs code."""

import io
import warnings
import zipfile
from typing import Any

import numpy as np

from moebench.errors import InputError
from moebench.formats.sets import Hints, PointSet, check_objectives
from moebench.formats.tables import chosen_columns
from moebench.formats.unpacking import check_size
from moebench.problems.problem import as_front

MARKS = (b"\x93NUMPY", b"PK\x03\x04")


def read_numpy(content: bytes, source: str, hints: Hints) -> list[PointSet]:
    """A 2-D array is a set, and a 3-D array several. An archive gives its `F`, or else all its arrays."""
    sets = []
    for place, array in _arrays(content, source).items():
        if array.dtype.kind not in "fiu" or array.ndim not in (2, 3) or (array.ndim == 3 and not array.size):
            raise InputError(
                f"{place} holds {array.dtype} values in the shape {array.shape}. "
                "Save real numbers as (points, objectives), or as (runs, points, objectives)."
            )
        if hints.columns:
            array = array[..., chosen_columns(hints.columns, [], array.shape[-1], place)]
        check_objectives(array.shape[-1], place)
        for number, f in enumerate(array if array.ndim == 3 else [array], 1):
            what = f"set {number} of {place}" if array.ndim == 3 else place
            sets.append(PointSet(source, as_front(f, None, what, may_be_empty=True)))
    return sets


def _arrays(content: bytes, source: str) -> dict[str, Any]:
    try:
        if content.startswith(MARKS[0]):
            return {source: _load(content)}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(sum(member.file_size for member in archive.infolist()), source)
            names = archive.namelist()
            if not names or not all(name.endswith(".npy") for name in names):
                raise InputError(f"{source} is a workbook or a zip archive. Save the sheet as CSV, or unpack it.")
            names = [name for name in names if name.lower() == "f.npy"] or names
            if len(names) > 1 and not all(name[:-4][-1:].isdigit() for name in names):
                raise InputError(
                    f"{source} holds several arrays. Name the objectives F, or number the runs, as in run0 and run1."
                )
            return {f"{source} ({name[:-4]})": _load(archive.read(name)) for name in names}
    except InputError:
        raise
    except Exception as error:  # numpy and zipfile raise a dozen kinds on damaged bytes
        raise InputError(
            f"{source} is damaged, or holds pickled objects, which are never loaded ({type(error).__name__}). "
            "Save a plain array of numbers."
        ) from None


def _load(content: bytes) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return np.lib.format.read_array(io.BytesIO(content), allow_pickle=False)
