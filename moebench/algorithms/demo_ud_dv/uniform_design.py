"""Uniform designs by good lattice points, as in Section 2 of Jiang and Cai."""

from itertools import count
from math import isqrt

import numpy as np

from moebench.arrays import Floats, Ints

# Table 1: for each number of levels, (fewest factors, most factors, sigma).
SIGMA = {
    5: [(2, 4, 2)],
    7: [(2, 6, 3)],
    11: [(2, 10, 7)],
    13: [(2, 2, 5), (3, 3, 4), (4, 12, 6)],
    17: [(2, 16, 10)],
    19: [(2, 3, 8), (4, 18, 14)],
    23: [(2, 2, 7), (13, 14, 7), (20, 22, 7), (8, 12, 15), (3, 7, 17), (15, 19, 17)],
    29: [(2, 2, 12), (3, 3, 9), (4, 7, 16), (8, 12, 8), (16, 24, 8), (13, 15, 14), (25, 28, 18)],
    31: [(2, 2, 12), (5, 12, 12), (20, 30, 12), (3, 4, 22), (13, 19, 22)],
}


def design(levels: int, factors: int, most_rows: int) -> Floats:
    """The design's rows, with levels mapped to [0, 1]; evenly chosen ones if there are over `most_rows`.

    Equation 1 asks for more levels (Q) than factors (n), so `levels` rises to the first such prime.
    """
    levels = next(q for q in count(max(levels, factors + 1)) if _is_prime(q))
    kept = min(levels, most_rows)
    rows = np.arange(1, kept + 1) * levels // max(kept, 1)
    return (uniform_array(levels, factors, rows) - 1) / (levels - 1)


def uniform_array(levels: int, factors: int, rows: Ints) -> Ints:
    """Equation 2: U[i, j] = (i sigma^(j - 1) mod Q) + 1."""
    generator = sigma(levels, factors)
    return np.outer(rows, [pow(generator, j, levels) for j in range(factors)]) % levels + 1


def sigma(levels: int, factors: int) -> int:
    """Table 1's value. Beyond it: the primitive root nearest 12/31 of the levels, as 12 is for 31."""
    for fewest, most, value in SIGMA.get(levels, []):
        if fewest <= max(factors, 2) <= most:
            return value
    primes = [p for p in range(2, levels) if (levels - 1) % p == 0 and _is_prime(p)]
    candidates = sorted(range(2, levels), key=lambda value: abs(31 * value - 12 * levels))
    return next(value for value in candidates if all(pow(value, (levels - 1) // p, levels) != 1 for p in primes))


def _is_prime(number: int) -> bool:
    return all(number % divisor for divisor in range(2, isqrt(number) + 1))
