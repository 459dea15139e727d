"""What `moebench.operators.distances` had under another name or signature."""

from moebench.algorithms.dmea import average_distance
from moebench.arrays import Floats, Ints
from moebench.kernels import distances
from moebench.kernels.compiling import kernel


@kernel
def mean_distances(points: Floats) -> Floats:
    """Each point's mean distance to the others."""
    return average_distance(points, points, points)  # it reads only the first


@kernel
def nearest_to_rays(rays: Floats, points: Floats, once_each: bool) -> Ints:
    """For each ray, the nearest point. With `once_each`, a point that one ray took is closed to the later ones."""
    return distances.nearest_to_rays(rays, points, 1 if once_each else len(rays))
