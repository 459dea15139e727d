"""Attainment surfaces of runs on two objectives."""

from collections.abc import Sequence

import moocore
import numpy as np

from moebench.arrays import Floats


def attainment_surface(fronts: Sequence[Floats], level: int) -> Floats:
    """The corners, by rising first objective, of what at least `level` of the minimised fronts attain.

    An empty front attains nothing, so there are no corners if fewer than `level` fronts have points.
    """
    filled = [f for f in fronts if len(f)]
    if len(filled) < level:
        return np.empty((0, 2))
    sets = np.repeat(np.arange(len(filled)), [len(f) for f in filled])
    percentile = 100 * (level - 0.5) / len(filled)  # moocore rounds up to a level
    corners = moocore.eaf(np.concatenate(filled), sets, percentiles=[percentile])[:, :2]
    return np.asarray(corners[np.argsort(corners[:, 0])])
