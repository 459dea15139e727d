"""Shapes that the true fronts of several suites share."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from moebench.arrays import Floats
from moebench.problems.problem import Spacing
from moebench.problems.simplex import front_directions

Pieces: TypeAlias = Sequence[tuple[float, float]]
WHOLE: Pieces = ((0.0, 1.0),)


def along(image: Callable[[Floats], Floats], pieces: Pieces, points: int, spacing: Spacing) -> Floats:
    """Points of the curve `image(t)` over the pieces of t, ends included.

    They are evenly spaced along the curve, or in t itself when `spacing` is "f1".
    """
    steps = (1 - np.cos(np.linspace(0, np.pi, 4001))) / 2  # dense at the ends, where a curve may be steep
    tables = [start + (stop - start) * steps for start, stop in pieces]
    lengths = [t - t[0] if spacing == "f1" else _arc_lengths(image(t)) for t in tables]
    total = sum(length[-1] for length in lengths)
    chosen = []
    for (start, stop), t, length in zip(pieces, tables, lengths):
        count = 1 if start == stop else max(2, round(points * length[-1] / total))
        chosen.append(np.interp(np.linspace(0, length[-1], count), length, t))
    return image(np.concatenate(chosen))


def graph(f2: Callable[[Floats], Floats], pieces: Pieces = WHOLE) -> Callable[[int, Spacing], Floats]:
    """The maker of a two-objective front on which f2 is a function of f1."""
    return lambda points, spacing: along(lambda f1: np.column_stack([f1, f2(f1)]), pieces, points, spacing)


def convex(f1: Floats) -> Floats:
    """f2 on the fronts of ZDT1 and its kin."""
    return 1 - np.sqrt(f1)


def concave(f1: Floats) -> Floats:
    """f2 on the fronts of ZDT2 and its kin."""
    return 1 - f1**2


def sphere(points: int, objectives: int) -> Floats:
    """Points of the unit sphere's positive part."""
    if objectives == 2:
        return on_sphere(np.linspace(1, 0, points)[:, None])
    directions = front_directions(points, objectives)
    return np.asarray(directions / np.linalg.norm(directions, axis=1, keepdims=True))


def on_sphere(positions: Floats) -> Floats:
    """The points of the unit sphere at angles of `positions` right angles."""
    return nested(np.sin((1 - positions) * np.pi / 2), np.sin(positions * np.pi / 2))


def nested(p: Floats, q: Floats) -> Floats:
    """The product form of DTLZ and WFG: objective m is p_1 ... p_(M-m), times q_(M-m+1) if m > 1."""
    ones = np.ones((len(p), 1))
    return np.ascontiguousarray((np.hstack([ones, np.cumprod(p, axis=1)]) * np.hstack([q, ones]))[:, ::-1])


def _arc_lengths(curve: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(curve, axis=0), axis=1))])
