"""Slow, plain versions of what the kernels do, and the point sets to compare them on."""

import itertools

import numpy as np
from hypothesis import strategies as st

from moebench.operators import Population


@st.composite
def point_sets(draw, objectives=(2, 5), size=(1, 150), ties=True):
    """Random, rounded (ties and duplicates), skewed or mutually non-dominated points."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    f = rng.random((draw(st.integers(*size)), draw(st.integers(*objectives))))
    if draw(st.booleans()):
        f /= f.sum(axis=1, keepdims=True)
    if draw(st.booleans()):
        f = np.exp(8 * f) - 20
    return f.round(draw(st.sampled_from([0, 1, 15]))) if ties else f


def population(f, violation=None):
    f = np.array(f, dtype=float)
    violation = np.zeros(len(f)) if violation is None else np.array(violation, dtype=float)
    return Population(np.arange(len(f), dtype=float)[:, None], f, violation)


def dominance(f, violation=None):
    """[i, j] says whether i dominates j."""
    v = np.zeros(len(f)) if violation is None else violation
    pareto = (f[:, None] <= f).all(axis=2) & (f[:, None] < f).any(axis=2)
    return (v[:, None] < v) | (pareto & (v[:, None] + v == 0))


def ranks(f, violation=None):
    beats, rank = dominance(f, violation), np.full(len(f), -1)
    while (left := rank < 0).any():
        rank[left & ~beats[left].any(axis=0)] = rank.max() + 1
    return rank


def crowding(f):
    distance = np.zeros(len(f))
    for values in f.T:
        order = np.argsort(values, kind="stable")
        if np.ptp(values) > 0:
            distance[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / np.ptp(values)
            distance[order[[0, -1]]] = np.inf
    return distance


def distances(a, b):
    return np.linalg.norm(a[:, None] - b, axis=2)


def hypervolume(f, reference):
    """Adds up the cells of the grid that the points span."""
    f = f[(f < reference).all(axis=1)]
    edges = [np.unique(np.append(f[:, m], reference[m])) for m in range(f.shape[1])]
    total = 0.0
    for cell in itertools.product(*(range(len(e) - 1) for e in edges)):
        corner = [e[i] for e, i in zip(edges, cell)]
        total += (f <= corner).all(axis=1).any() * np.prod([e[i + 1] - e[i] for e, i in zip(edges, cell)])
    return total
