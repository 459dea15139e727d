"""The hypervolume that each point of a front alone covers, kept current as single points come and go.

Two and three objectives are exact. Beyond that, exact values cost seconds a generation, so volumes are
estimated along fixed directions from the reference point (Deng and Zhang, "Approximating Hypervolume and
Hypervolume Contributions Using Polar Coordinate", 2019).
"""

from typing import TypeAlias

import numpy as np

from moebench.arrays import Bools, Floats, Ints
from moebench.kernels.arithmetic import as_float, as_integer, lowest_bit
from moebench.kernels.compiling import in_place, inline

# Nearby points cut to one point's own box (rows 0 to 2; rows 3 and 4 are scratch), and whose they are.
Corners: TypeAlias = tuple[Floats, Ints]
# For each direction: 1 / its components (a row an objective); the two longest reaches; the points that have them.
Probes: TypeAlias = tuple[Floats, Floats, Ints]


@in_place
def find_corners(f: Floats, front: Bools, i: int, corners: Corners) -> int:
    """Find the members of `front` that bound point i's exclusive volume, and return how many there are.

    `f` has one row an objective and three rows; two objectives have a constant third.
    """
    kept, owners = corners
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
        j, place = owners[count], count
        z = max(zs[j], pz)
        while place > 0 and kept[2, place - 1] > z:
            kept[0, place], kept[1, place], kept[2, place] = (
                kept[0, place - 1],
                kept[1, place - 1],
                kept[2, place - 1],
            )
            owners[place] = owners[place - 1]
            place -= 1
        kept[0, place], kept[1, place], kept[2, place], owners[place] = max(xs[j], px), max(ys[j], py), z, j
    return near


@in_place
def exclusive_volume(f: Floats, front: Bools, i: int, reference: Floats, corners: Corners) -> float:
    """The volume below `reference` that point i covers and no other member of `front` does."""
    count, kept = find_corners(f, front, i, corners), corners[0]
    steps_x, steps_y, steps = kept[3], kept[4], 0  # the corners passed so far, by ascending x
    volume, floor = 0.0, f[2, i]
    for c in range(count + 1):
        ceiling = kept[2, c] if c < count else reference[2]
        if ceiling > floor:
            area, left, top = 0.0, f[0, i], reference[1]
            for step in range(steps):
                area += (steps_x[step] - left) * (top - f[1, i])
                left, top = steps_x[step], min(top, steps_y[step])
            volume += (area + (reference[0] - left) * (top - f[1, i])) * (ceiling - floor)
            floor = ceiling
        if c < count:
            place = steps
            while place > 0 and steps_x[place - 1] > kept[0, c]:
                steps_x[place], steps_y[place] = steps_x[place - 1], steps_y[place - 1]
                place -= 1
            steps_x[place], steps_y[place], steps = kept[0, c], kept[1, c], steps + 1
    return abs(volume)


@in_place
def probe_with(probes: Probes, f: Floats, i: int, reference: Floats) -> None:
    """Enter point i's reach along every direction."""
    inverse, reach, _ = probes
    mine = reach[2]
    for d in range(len(mine)):
        mine[d] = np.inf
    for m in range(len(f)):
        room = reference[m] - f[m, i]
        for d in range(len(mine)):
            mine[d] = min(mine[d], room * inverse[m, d])
    for d in range(len(mine)):
        if mine[d] > reach[1, d]:
            _enter(probes, d, mine[d], i)


@in_place
def probe_without(probes: Probes, f: Floats, front: Bools, i: int, reference: Floats, spare: Floats) -> None:
    """Forget point i, which has left `front`, along the directions where it was first or second."""
    inverse, reach, holder = probes
    for d in range(inverse.shape[1]):
        if holder[0, d] == i or holder[1, d] == i:
            reach[0, d], reach[1, d], holder[0, d], holder[1, d] = 0.0, 0.0, -1, -1
            for j in range(len(front)):
                spare[j] = np.inf if front[j] else 0.0
            for m in range(len(f)):
                top, stretch = reference[m], inverse[m, d]
                for j in range(len(front)):
                    spare[j] = min(spare[j], (top - f[m, j]) * stretch)
            for j in range(len(front)):
                if spare[j] > reach[1, d]:
                    _enter(probes, d, spare[j], j)


@in_place
def estimate_volumes(probes: Probes, volumes: Floats) -> None:
    """Each point's exclusive volume, up to a common factor."""
    inverse, reach, holder = probes
    for j in range(len(volumes)):
        volumes[j] = 0.0
    longest, second = reach[2], reach[3]
    for d in range(len(longest)):
        longest[d], second[d] = 1.0, 1.0
    for _ in range(len(inverse)):
        for d in range(len(longest)):
            longest[d] *= reach[0, d]
            second[d] *= reach[1, d]
    for d in range(len(longest)):
        if holder[0, d] >= 0:
            volumes[holder[0, d]] += longest[d] - second[d]


@inline
def _enter(probes: Probes, d: int, length: float, i: int) -> None:
    _, reach, holder = probes
    if length > reach[0, d]:
        reach[1, d], holder[1, d], reach[0, d], holder[0, d] = reach[0, d], holder[0, d], length, i
    else:
        reach[1, d], holder[1, d] = length, i
