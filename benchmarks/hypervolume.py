"""The hypervolume estimate's error and time, beside other methods: python benchmarks/hypervolume.py [SETS]

Each row draws SETS sets (default 20). Their true values are exact: moocore's for small sets, and for large ones a
product of two exact volumes in half the objectives. Rows marked * have none, and use 30 million plain samples.
"""

import sys
import time

import moocore
import numba
import numpy as np
from tabulate import tabulate

from moebench.indicators.hypervolume import estimate

RNG = np.random.default_rng(2026)


def sphere(count, objectives):
    directions = RNG.dirichlet(np.ones(objectives), count)
    return directions / np.linalg.norm(directions, axis=1, keepdims=True) / 1.1


def sliver(count, objectives):
    return (1 - RNG.dirichlet(np.full(objectives, 0.5), count)) / 1.02


def exact(f):
    return f, moocore.hypervolume(f, ref=np.ones(f.shape[1]))


def product(first, second):
    """Every point of one set joined to every point of the other: the volumes multiply."""
    return np.array([[*a, *b] for a in first for b in second]), exact(first)[1] * exact(second)[1]


@numba.njit
def box_samples(f, samples, seed):
    np.random.seed(seed)
    hits = 0
    for _ in range(samples):
        sample = np.random.random(f.shape[1])
        for point in f:
            m = 0
            while m < len(sample) and point[m] <= sample[m]:
                m += 1
            if m == len(sample):
                hits += 1
                break
    return hits / samples


def sampled(f):
    return f, box_samples(f, 30_000_000, RNG.integers(2**31))


def by_moocore(method):
    return lambda f: moocore.hv_approx(f, ref=1, nsamples=2**17, seed=1, method=method)


KINDS = {
    "Sphere, 6 objectives, 275 points": lambda: exact(sphere(275, 6)),
    "Sphere, 8, 100": lambda: exact(sphere(100, 8)),
    "Two spheres, 10, 272": lambda: product(sphere(16, 5), sphere(17, 5)),
    "Two spheres, 15, 272": lambda: product(sphere(16, 7), sphere(17, 8)),
    "Sphere, 15, 275 *": lambda: sampled(sphere(275, 15)),
    "Slivers, 8, 100": lambda: exact(sliver(100, 8)),
    "Two slivers, 15, 272": lambda: product(sliver(16, 7), sliver(17, 8)),
}
RIVALS = {
    "10^6 box samples": lambda f: box_samples(f, 10**6, 1),
    "DZ2019-MC": by_moocore("DZ2019-MC"),
    "Rphi-FWE+": by_moocore("Rphi-FWE+"),
}


def main(sets):
    estimate(sphere(20, 5), np.ones(5))
    rows = []
    for name, draw in KINDS.items():
        misses, seconds, outside = [], [], 0
        for _ in range(min(sets, 3) if "*" in name else sets):
            f, truth = draw()
            started = time.process_time()
            value, error = estimate(f, np.ones(f.shape[1]))
            seconds.append(time.process_time() - started)
            outside += abs(value - truth) > error
            unit = truth if "liver" in name else 1
            misses.append([(found - truth) / unit for found in (value, *(rival(f) for rival in RIVALS.values()))])
        form = ".2%" if "liver" in name else ".5f"
        worst = [f"{miss:{form}}" for miss in np.abs(misses).max(axis=0)]
        bias = f"{np.mean(misses, axis=0)[0]:+{form}}"
        rows.append([name, worst[0], bias, f"{outside} of {len(misses)}", f"{max(seconds):.2f}", *worst[1:]])
    header = ["Sets", "Worst error", "Mean error", "Beyond the stated error", "Most seconds", *RIVALS]
    print(tabulate(rows, header, "github", disable_numparse=True))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
