"""The non-dominated points of finished sets. It loads no compiler."""

import moocore
import numpy as np

from moebench.arrays import Floats


def non_dominated(points: Floats) -> Floats:
    """The rows that no other dominates, repeats included."""
    return np.asarray(points[moocore.is_nondominated(points, keep_weakly=True)]) if len(points) > 1 else points


def non_dominated_union(sets: list[Floats]) -> Floats:
    """The distinct non-dominated points of all the sets, sorted."""
    points = np.concatenate(sets)
    return np.unique(points[moocore.is_nondominated(points)], axis=0) if len(points) else points
