"""Small classic problems. They have no generated front, so runs on them are scored against the pooled one."""

import numpy as np

from moebench.arrays import Floats
from moebench.problems.problem import Problem


def kursawe() -> Problem:
    """Disconnected front (Kursawe, 1991)."""

    def evaluate(x: Floats) -> Floats:
        f1 = (-10 * np.exp(-0.2 * np.hypot(x[:, :-1], x[:, 1:]))).sum(axis=1)
        return np.column_stack([f1, (np.abs(x) ** 0.8 + 5 * np.sin(x**3)).sum(axis=1)])

    return Problem(evaluate, [-5] * 3, [5] * 3, 2)


def bnh() -> Problem:
    """Two constraints (Binh and Korn, 1997)."""

    def evaluate(x: Floats) -> Floats:
        a, b = x.T
        return np.column_stack([4 * a**2 + 4 * b**2, (a - 5) ** 2 + (b - 5) ** 2])

    def constraints(x: Floats) -> Floats:
        a, b = x.T
        return np.column_stack([(a - 5) ** 2 + b**2 - 25, 7.7 - (a - 8) ** 2 - (b + 3) ** 2])

    return Problem(evaluate, [0, 0], [5, 3], 2, constraints=constraints)


def srn() -> Problem:
    """Two constraints (Srinivas and Deb, 1994)."""

    def evaluate(x: Floats) -> Floats:
        a, b = x.T
        return np.column_stack([2 + (a - 2) ** 2 + (b - 1) ** 2, 9 * a - (b - 1) ** 2])

    def constraints(x: Floats) -> Floats:
        a, b = x.T
        return np.column_stack([a**2 + b**2 - 225, a - 3 * b + 10])

    return Problem(evaluate, [-20, -20], [20, 20], 2, constraints=constraints)


def tnk() -> Problem:
    """The front is the wavy edge of a constraint (Tanaka et al., 1995)."""

    def constraints(x: Floats) -> Floats:
        a, b = x.T
        wave = 1 + 0.1 * np.cos(16 * np.arctan2(a, b)) - a**2 - b**2
        return np.column_stack([wave, (a - 0.5) ** 2 + (b - 0.5) ** 2 - 0.5])

    return Problem(lambda x: x, [0, 0], [np.pi, np.pi], 2, constraints=constraints)


def osy() -> Problem:
    """Six constraints (Osyczka and Kundu, 1995)."""

    def evaluate(x: Floats) -> Floats:
        f1 = -((x[:, :5] - [2, 2, 1, 4, 1]) ** 2 * [25, 1, 1, 1, 1]).sum(axis=1)
        return np.column_stack([f1, (x**2).sum(axis=1)])

    def constraints(x: Floats) -> Floats:
        a, b, c, d, e, f = x.T
        return np.column_stack(
            [2 - a - b, a + b - 6, b - a - 2, a - 3 * b - 2, (c - 3) ** 2 + d - 4, 4 - (e - 3) ** 2 - f]
        )

    return Problem(evaluate, [0, 0, 1, 0, 1, 0], [10, 10, 5, 6, 5, 10], 2, constraints=constraints)


def welded_beam() -> Problem:
    """Cost against deflection, under four constraints (Deb and Sundar, 2006)."""
    load, overhang = 6000.0, 14.0

    def evaluate(x: Floats) -> Floats:
        weld, length, height, width = x.T
        cost = 1.10471 * weld**2 * length + 0.04811 * height * width * (overhang + length)
        return np.column_stack([cost, 2.1952 / (width * height**3)])

    def constraints(x: Floats) -> Floats:
        weld, length, height, width = x.T
        radius = np.hypot(length, weld + height) / 2
        inertia = np.sqrt(2) * weld * length * (length**2 / 12 + (weld + height) ** 2 / 4)
        direct = load / (np.sqrt(2) * weld * length)
        torsion = load * (overhang + length / 2) * radius / inertia
        shear = np.sqrt(direct**2 + torsion**2 + direct * torsion * length / radius)
        bending = 6 * load * overhang / (width * height**2)
        buckling = 64746.022 * (1 - 0.0282346 * height) * height * width**3
        return np.column_stack([shear / 13600 - 1, bending / 30000 - 1, weld - width, 1 - buckling / load])

    return Problem(evaluate, [0.125, 0.1, 0.1, 0.125], [5, 10, 10, 5], 2, constraints=constraints)


PLACE = 5
PROBLEMS = {"kursawe": kursawe, "bnh": bnh, "srn": srn, "tnk": tnk, "osy": osy, "welded-beam": welded_beam}
