"""The hypervolume that each point of a front alone covers, kept current as single points come and go.

Two and three objectives are exact. Beyond that, exact values cost seconds a generation, so volumes are
estimated along fixed directions from the reference point (Deng and Zhang, "Approximating Hypervolume and
Hypervolume Contributions Using Polar Coordinate", 2019).
"""

from typing import NamedTuple

import numpy as np

from moebench.arrays import Bools, Floats, Ints
from moebench.kernels.arithmetic import as_float, as_integer, lowest_bit
from moebench.kernels.compiling import in_place, inline


class Corners(NamedTuple):
    """Nearby points, cut to one point's own box."""

    f: Floats  # one row an objective
    owners: Ints


class Probes(NamedTuple):
    """For each direction, the two longest reaches from the reference point, and whose they are (-1: nobody's)."""

    inverse: Floats  # 1 / the directions' components, one row an objective
    longest: Floats
    second: Floats
    holder: Ints
    runner_up: Ints
    outer: Floats  # scratch, as is the next
    inner: Floats


@in_place
def find_corners(f: Floats, front: Bools, i: int, corners: Corners) -> int:
    """Find the members of `front` that bound point i's exclusive volume, and return how many there are.

    `f` has one row an objective and three rows; two objectives have a constant third.
    """
    cut, owners = corners
    px, py, pz = f[0, i], f[1, i], f[2, i]
    # A point that is worse in one objective only is a wall: whatever lies beyond it cannot matter.
    # Differences are not negative, so their bits order like they do, and these loops vectorise.
    wall_x = wall_y = wall_z = none = as_integer(np.inf)
    xs, ys, zs = f[0], f[1], f[2]
    for j in range(len(front)):
        dx, dy, dz = as_integer(xs[j] - px), as_integer(ys[j] - py), as_integer(zs[j] - pz)
        other = front[j]
        wall_x = min(wall_x, dx if other & (dx > 0) & (dy <= 0) & (dz <= 0) else none)
        wall_y = min(wall_y, dy if other & (dy > 0) & (dx <= 0) & (dz <= 0) else none)
        wall_z = min(wall_z, dz if other & (dz > 0) & (dx <= 0) & (dy <= 0) else none)
    near, far_x, far_y, far_z = 0, as_float(wall_x), as_float(wall_y), as_float(wall_z)
    for start in range(0, len(front), 64):
        found = np.uint64(0)
        for bit in range(min(64, len(front) - start)):
            k = np.uint64(start + bit)
            inside = front[k] & (xs[k] - px <= far_x) & (ys[k] - py <= far_y) & (zs[k] - pz <= far_z)
            found |= np.uint64(inside) << np.uint64(bit)
        while found:
            owners[near] = start + lowest_bit(found)
            near += owners[near] != i
            found &= found - np.uint64(1)
    for count in range(near):  # sort by height
        j, c = owners[count], count
        z = max(zs[j], pz)
        while c > 0 and cut[2, c - 1] > z:
            cut[0, c], cut[1, c], cut[2, c], owners[c] = cut[0, c - 1], cut[1, c - 1], cut[2, c - 1], owners[c - 1]
            c -= 1
        cut[0, c], cut[1, c], cut[2, c], owners[c] = max(xs[j], px), max(ys[j], py), z, j
    return near


@in_place
def exclusive_volume(f: Floats, front: Bools, i: int, reference: Floats, corners: Corners) -> float:
    """The volume below `reference` that point i covers and no other member of `front` does."""
    count, (cut, _) = find_corners(f, front, i, corners), corners
    xs, ys, zs, volume, floor = cut[0], cut[1], cut[2], 0.0, f[2, i]
    for c in range(count + 1):
        ceiling = zs[c] if c < count else reference[2]
        if ceiling > floor:
            area, left, top = 0.0, f[0, i], reference[1]
            for step in range(c):
                area += (xs[step] - left) * (top - f[1, i])
                left, top = xs[step], min(top, ys[step])
            volume += (area + (reference[0] - left) * (top - f[1, i])) * (ceiling - floor)
            floor = ceiling
        if c < count:  # the corners passed so far form steps, by ascending x
            x, y, place = xs[c], ys[c], c
            while place > 0 and xs[place - 1] > x:
                xs[place], ys[place], place = xs[place - 1], ys[place - 1], place - 1
            xs[place], ys[place] = x, y
    return abs(volume)


@in_place
def probe_with(probes: Probes, f: Floats, i: int, reference: Floats) -> None:
    """Enter point i's reach along every direction."""
    reach = probes.outer
    for d in range(len(reach)):
        reach[d] = np.inf
    for m in range(len(f)):
        room = reference[m] - f[m, i]
        for d in range(len(reach)):
            reach[d] = min(reach[d], room * probes.inverse[m, d])
    for d in range(len(reach)):
        if reach[d] > probes.second[d]:
            _enter(probes, d, reach[d], i)


@in_place
def probe_without(probes: Probes, f: Floats, front: Bools, i: int, reference: Floats, spare: Floats) -> None:
    """Forget point i, which has left `front`, along the directions where it was first or second."""
    for d in range(len(probes.holder)):
        if probes.holder[d] == i or probes.runner_up[d] == i:
            probes.longest[d], probes.second[d], probes.holder[d], probes.runner_up[d] = 0.0, 0.0, -1, -1
            for j in range(len(front)):
                spare[j] = np.inf if front[j] else 0.0
            for m in range(len(f)):
                top, stretch = reference[m], probes.inverse[m, d]
                for j in range(len(front)):
                    spare[j] = min(spare[j], (top - f[m, j]) * stretch)
            for j in range(len(front)):
                if spare[j] > probes.second[d]:
                    _enter(probes, d, spare[j], j)


@inline
def estimate_volumes(probes: Probes, volumes: Floats) -> None:
    """Each point's exclusive volume, up to a common factor: the sum of longest ** M - second ** M where it leads."""
    outer, inner = probes.outer, probes.inner
    for j in range(len(volumes)):
        volumes[j] = 0.0
    for d in range(len(outer)):
        outer[d], inner[d] = 1.0, 1.0
    for _ in range(len(probes.inverse)):
        for d in range(len(outer)):
            outer[d] *= probes.longest[d]
            inner[d] *= probes.second[d]
    for d in range(len(outer)):
        if probes.holder[d] >= 0:
            volumes[probes.holder[d]] += outer[d] - inner[d]


@inline
def _enter(probes: Probes, d: int, reach: float, i: int) -> None:
    if reach > probes.longest[d]:
        probes.second[d], probes.runner_up[d] = probes.longest[d], probes.holder[d]
        probes.longest[d], probes.holder[d] = reach, i
    else:
        probes.second[d], probes.runner_up[d] = reach, i
