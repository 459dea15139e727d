"""The indicators' formulas, on finite, non-empty sets of minimised points."""

import numpy as np

from moebench.arrays import Floats


def mean_distance(squares: Floats, weights: Floats | None = None) -> float:
    """sum(d) / n, from the squared distances."""
    return float(np.average(np.sqrt(squares), weights=weights))


def root_sum_distance(squares: Floats, weights: Floats | None = None) -> float:
    """sqrt(sum(d^2)) / n."""
    weights = np.ones(len(squares)) if weights is None else weights
    return float(np.sqrt((weights * squares).sum()) / weights.sum())


def lexicographic_ends(points: Floats) -> Floats:
    """The first and the last point in lexicographic order."""
    return np.asarray(points[np.lexsort(points.T[::-1])[[0, -1]]])


def deb_spread(f: Floats, ends: Floats) -> float:
    """(e + sum|g - mean g|) / (e + sum g), for gaps g between neighbours and distances e to the `ends`."""
    if len(f) == 1:
        return 1.0
    ordered = f[np.lexsort(f.T[::-1])]
    gaps = np.linalg.norm(np.diff(ordered, axis=0), axis=1)
    return _spread(gaps, np.linalg.norm(ordered[[0, -1]] - ends, axis=1).sum(), len(gaps))


def generalised_spread(f: Floats, gaps: Floats, extremes: Floats, count: int) -> float:
    """(e + sum|g - mean g|) / (e + count mean g), for nearest-neighbour distances g (Zhou et al., 2006)."""
    if len(f) == 1:
        return 1.0
    to_extremes = np.linalg.norm(extremes[:, None] - f, axis=2).min(axis=1).sum()
    return _spread(gaps, to_extremes, count)


def _spread(gaps: Floats, to_ends: float, count: int) -> float:
    whole = to_ends + count * gaps.mean()
    return float((to_ends + np.abs(gaps - gaps.mean()).sum()) / whole) if whole > 0 else 1.0
