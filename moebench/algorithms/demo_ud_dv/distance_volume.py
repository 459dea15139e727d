"""The archive's fitness: Minimum Reduce Hypervolume (Section 3) and Distance/Volume (Section 4).

The paper draws two objectives and leaves out units and the front's ends. Here any number of objectives count, each over
its range in the archive, and the ends are infinitely fit and stay out of the sums.
"""

import numpy as np

from moebench.algorithms.demo_ud_dv.readings import Acceptance
from moebench.arrays import Floats
from moebench.kernels.compiling import inline
from moebench.operators.bounded_archive import Archive, crowding_distances, per_range


@inline
def assign_fitness(archive: Archive, hv: Floats, acceptance: int) -> None:
    """Set each member's fitness to DV, or for comparison to CD or hv alone. `hv` is scratch space."""
    size, cd, fitness = archive.size[0], archive.fitness, archive.fitness  # CD is overwritten member by member
    crowding_distances(archive, cd)  # equation 3
    minimum_reduce_hypervolume(archive, hv)
    if acceptance == Acceptance.DISTANCE_VOLUME:  # for CROWDING, the fitness holds CD already
        distance_volume(cd, hv, size, fitness)
    elif acceptance == Acceptance.VOLUME:
        for s in range(size):
            fitness[s] = hv[s] if cd[s] < np.inf else np.inf


@inline
def minimum_reduce_hypervolume(archive: Archive, hv: Floats) -> None:
    """Equation 4: hv(s), the volume lost with s, is the product of its gaps to the next worse in each objective."""
    for s in range(archive.size[0]):
        hv[s] = 1.0
    for m in range(len(archive.f)):
        unit = per_range(archive, m)
        if unit > 0:
            for s in range(archive.size[0]):
                hv[s] *= (archive.above[m, s] - archive.f[m, s]) * unit  # `above`: the next worse member's value


@inline
def distance_volume(cd: Floats, hv: Floats, size: int, dv: Floats) -> None:
    """Equation 5: DV(s) = CD(s) + scale hv(s), where scale = sum CD / sum hv, or 1 if that exceeds 1000."""
    sum_cd, sum_hv = 0.0, 0.0
    for s in range(size):
        if cd[s] < np.inf:
            sum_cd, sum_hv = sum_cd + cd[s], sum_hv + hv[s]
    scale = sum_cd / sum_hv if 0 < sum_cd <= 1000 * sum_hv else 1.0
    for s in range(size):
        dv[s] = cd[s] + scale * hv[s] if cd[s] < np.inf else np.inf
