"""Every test holds its level, from the smallest tables upward."""

import runpy
from itertools import combinations, permutations, product

import numpy as np
import pytest
from conftest import ROOT
from hypothesis import given
from hypothesis import strategies as st
from made_up import make
from scipy import stats

from moebench.analysis.friedman import critical_difference, friedman
from moebench.analysis.statistics import rank_sum
from moebench.analysis.tabulation import tabulation

SAMPLE = st.lists(st.sampled_from([0, 0, 0, 1, 2, 3, np.inf]), min_size=1, max_size=6).map(np.array)


def every_table(ranks):
    return np.array(list(product(*(list(permutations(row)) for row in ranks))))


def untied(problems, algorithms):
    return np.tile(np.arange(1.0, algorithms + 1), (problems, 1))


@given(SAMPLE, SAMPLE)
def test_rank_sum_equals_brute_force(a, b):
    ranks = stats.rankdata(np.concatenate([a, b]))
    sums = np.array([sum(chosen) for chosen in combinations(ranks, len(a))])
    less, greater = (sums <= ranks[: len(a)].sum()).mean(), (sums >= ranks[: len(a)].sum()).mean()
    assert [rank_sum(a, b, side, exact=True) for side in ("less", "greater")] == pytest.approx([less, greater])
    assert rank_sum(a, b) >= min(2 * min(less, greater), 1) - 1e-12


def test_one_lucky_run_among_zeros_is_no_difference():
    few, many = np.array([0.0, 0, 0, 0.5]), np.zeros(30)
    assert stats.mannwhitneyu(few, many).pvalue < 0.01
    assert rank_sum(few, many) == pytest.approx(2 * 4 / 34)
    assert rank_sum(np.append(np.zeros(97), [1, 2, 3]), np.zeros(1000), exact=True) == pytest.approx(0.00146, abs=1e-5)


@pytest.mark.parametrize(("runs", "other_runs"), [(9, 9), (9, 30), (10, 10), (11, 20), (15, 15), (30, 30), (31, 31)])
@pytest.mark.parametrize("level", [0.05, 0.025, 0.01])
def test_without_ties_the_approximation_keeps_its_level(runs, other_runs, level):
    def apart(wins):
        """Samples in which `a` exceeds `b` in so many pairs."""
        whole, rest = divmod(wins, other_runs)
        beaten = np.array([other_runs] * whole + [rest] + [0] * (runs - whole - 1))
        return beaten - 0.5 + np.arange(runs) / 1000, np.arange(other_runs, dtype=float)

    boldest = max(wins for wins in range(runs * other_runs // 2) if rank_sum(*apart(wins)) < level)
    assert stats.mannwhitneyu(*apart(boldest), method="exact").pvalue <= level


@pytest.mark.parametrize(("problems", "algorithms"), [(2, 2), (4, 2), (7, 2), (2, 3), (4, 3), (2, 4), (3, 4), (2, 5)])
@pytest.mark.parametrize("levels", [2, 100])
def test_friedman_and_the_difference_against_every_table(problems, algorithms, levels):
    ranks = stats.rankdata(np.random.default_rng(problems).integers(levels, size=(problems, algorithms)), axis=1)
    averages = every_table(ranks).mean(axis=1)
    assert friedman(ranks) == pytest.approx((averages.var(axis=1) >= ranks.mean(axis=0).var() - 1e-12).mean())
    assert (np.ptp(averages, axis=1) >= critical_difference(ranks, 0.05) - 1e-9).mean() <= 0.05


def test_four_problems_cannot_part_two_algorithms():
    assert [friedman(untied(problems, 2)) for problems in (4, 5, 6)] == pytest.approx([0.125, 0.0625, 0.03125])
    assert critical_difference(untied(4, 2), 0.05) > 1 > critical_difference(untied(6, 2), 0.05)


def test_large_tables_get_the_textbook_values():
    values = np.random.default_rng(0).integers(6, size=(60, 6)) + np.array([0, 0, 0, 0, 0, 0.5])
    for lift, closeness in ((0, 0.1), (3, 1e-9)):
        lifted = values + lift * np.eye(6)[0]
        expected = stats.friedmanchisquare(*lifted.T).pvalue
        assert friedman(stats.rankdata(lifted, axis=1)) == pytest.approx(expected, rel=closeness)
    assert critical_difference(untied(14, 4), 0.05) == pytest.approx(1.25, abs=0.005)  # Demšar's example


def test_the_order_of_rows_and_columns_changes_no_p_value():
    ranks = stats.rankdata(np.random.default_rng(1).integers(5, size=(10, 8)), axis=1)
    assert friedman(ranks) == friedman(ranks[::-1, ::-1])


@pytest.mark.parametrize("shape", [(2, 1, 8), (2, 4, 4)])
def test_by_simulation_nothing_is_significant_too_often(shape):
    simulation = runpy.run_path(ROOT / "benchmarks" / "false_verdicts.py")
    rates = simulation["rates"](simulation["VALUES"]["continuous"], shape, 300, 1)
    assert 0 < rates.max() <= stats.binom.ppf(0.99, 300, 0.05) / 300


def test_the_note_on_too_few_runs_names_its_rows(tmp_path):
    def fewer(cell, run):
        return None if run.number and (cell.problem == "Q" or cell.algorithm == "c") else run

    table = tabulation(make(tmp_path, ["a", "b", "c"], runs=10, change=fewer), "hv")
    assert table.comparison.cells["P", "b"].outcome == "win"
    assert "Too few runs for a difference to reach p < 0.05: c on P, Q." in table.notes
