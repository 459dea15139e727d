"""The papers' own mechanisms, their printed tables, and the verdicts."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from brute import population
from conftest import ROOT

import moebench
from moebench.algorithms import demo_ud_dv, dmea
from moebench.algorithms.demo_ud_dv.uniform_design import SIGMA, design, sigma, uniform_array
from moebench.analysis.comparison import compare, summarise
from moebench.indicators.metrics import METRICS
from moebench.kernels import distances
from moebench.operators import Random, archive
from moebench.papers.claims import CLAIMS, PROPOSED, Beats, RanksAbove, Tally
from moebench.papers.published import Printed, printed_cells
from moebench.papers.verdicts import verdict
from moebench.planning.planner import plan


def evaluated_points(algorithm, variables=10, **options):
    """Every batch of points that the algorithm evaluates on ZDT1."""
    zdt1, seen = moebench.get_problem("zdt1", variables=variables), []
    moebench.optimize(
        algorithm, moebench.Problem(lambda x: seen.append(x) or zdt1.evaluate(x), zdt1.lower, zdt1.upper, 2), **options
    )
    return seen


def test_uniform_array_by_hand():
    assert uniform_array(5, 3, np.arange(1, 6)).tolist() == [[2, 3, 5], [3, 5, 4], [4, 2, 3], [5, 4, 2], [1, 1, 1]]


def test_sigma_table_covers_every_size_once():
    for levels, rows in SIGMA.items():
        assert sorted(n for fewest, most, _ in rows for n in range(fewest, most + 1)) == list(range(2, levels))
    assert [sigma(31, n) for n in (2, 3, 10, 13, 30)] == [12, 22, 12, 22, 12]


@pytest.mark.parametrize(("factors", "levels"), [(10, 31), (30, 31), (31, 37), (90, 97)])
def test_design_has_each_level_once_in_distinct_columns(factors, levels):
    rows = design(31, factors, 100)
    np.testing.assert_allclose(np.sort(rows, axis=0), np.tile(np.linspace(0, 1, levels)[:, None], factors))
    assert np.unique(rows, axis=1).shape[1] == factors and not rows[-1].any()


@pytest.mark.parametrize(
    ("start", "designed", "centre"), [("uniform", 31, 0), ("random", 0, 0), ("uniform-centre", 32, 1)]
)
def test_demo_starts(start, designed, centre):
    (first,) = evaluated_points("demo-ud-dv", evaluations=100, start=start)
    assert np.isclose(first * 30, (first * 30).round()).all(axis=1).sum() == designed
    assert (first == 0.5).all(axis=1).sum() == centre


def test_crowding_and_volume_drop_different_points():
    """As in Figure 1 of Jiang and Cai: one point has the smaller cuboid, another the smaller volume."""
    f = [(0, 10), (3, 9.9), (6, 3), (7, 2), (8.5, 1), (10, 0)]
    for rule, dropped in ((archive.CROWDING, 3), (archive.VOLUME, 1)):
        assert dropped not in archive.members(archive.new_archive(population(f), 5, rule)).x


def test_distance_volume_by_hand():
    kept = archive.new_archive(population([(0, 4), (1, 2), (3, 1), (4, 0)]), 9, archive.DISTANCE_VOLUME)
    scale = (1.5 + 1.25) / (0.25 + 0.0625)
    np.testing.assert_allclose(
        kept[4][archive.FITNESS, :4], [np.inf, 1.5 + scale * 0.25, 1.25 + scale * 0.0625, np.inf]
    )


@pytest.mark.parametrize(
    ("reading", "better", "worse", "replaced"),
    [
        ("FIRST", "0111", "1100", {2}),
        ("RANDOM", "0111", "1100", {2, 3}),
        ("OWN", "0111", "1100", {3}),
        ("DRAWN", "0111", "1100", {2, 3, -1}),
        ("FIRST", "1111", "1111", {-1, 0, 1, 2, 3}),
        ("FIRST", "0111", "1111", {-1}),
    ],
)
def test_demo_replacement(reading, better, worse, replaced):
    flags, state = [np.array([c == "1" for c in text]) for text in (better, worse)], Random(0).state
    with np.errstate(over="ignore"):
        assert {
            demo_ud_dv._replaced_parent(*flags, 3, getattr(demo_ud_dv, reading), state) for _ in range(200)
        } == replaced


def test_ray_density_of_figure_3():
    """Nguyen et al.: a is nearest to three rays, b to one, d to none."""
    angles = np.radians([72, 45, 20, 8, 0])  # a, b, then c, d and e
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    rays = dmea.ray_bundle(7, 2)
    np.testing.assert_allclose(np.degrees(np.arctan2(rays[:, 1], rays[:, 0])), np.arange(0, 91, 15))
    assert dmea.ray_density(points, points, rays)[[0, 1, 3]].tolist() == [3, 1, 0]


def test_dmea_moves():
    x, members = np.zeros((2000, 2)), np.array([[3.0, 4.0], [6.0, 8.0]])
    moves = dmea._perturb(
        x, np.arange(2000) < 1000, members, np.full(2, -9.0), np.full(2, 9.0), (1.0, 2.0, 1.0), Random(0).state
    )
    along = moves @ [0.6, 0.8]
    np.testing.assert_allclose(moves, along[:, None] * [0.6, 0.8], atol=1e-12)
    np.testing.assert_allclose(np.percentile(along[:1000], [0, 50, 100]), [0, 1, 2], atol=0.1)
    np.testing.assert_allclose(np.percentile(along[1000:], [0, 25, 100]), [-5, -2.5, 5], atol=0.3)


def test_idmea_fills_its_archive_along_the_rays():
    f = moebench.optimize("idmea", "dtlz2", generations=300, population=28).f
    nearest, off = distances.nearest_rays(f, dmea.ray_bundle(28, 3))
    assert len(set(nearest)) == 28 and off.max() < 0.08


@pytest.mark.parametrize(("copies", "each"), [("all", 190), ("few", 100)])
def test_dmnsga2_evaluations_a_generation(copies, each):
    batches = evaluated_points("dmnsga2", generations=60, copies=copies)[1:]
    assert np.mean([len(batch) for batch in batches]) == pytest.approx(each, abs=2)


def test_nsde_child_replaces_only_a_parent_it_dominates():
    zdt1 = moebench.get_problem("zdt1", variables=10)
    parents, children, next_children = evaluated_points("nsde", generations=3, cr=0, survival="parent")
    f, g = zdt1.evaluate(parents), zdt1.evaluate(children)
    kept = np.where(((g <= f).all(axis=1) & (g < f).any(axis=1))[:, None], children, parents)
    assert ((children != parents).sum(axis=1) == 1).all() and ((next_children != kept).sum(axis=1) <= 1).all()


def test_mode_moves_dominated_points_towards_a_dominator():
    parents, children = evaluated_points("mode", generations=2, f=0, cr=1)
    f, best = moebench.get_problem("zdt1", variables=10).evaluate(parents), (children - 0.3 * parents) / 0.7
    leaders = np.linalg.norm(best[:, None] - parents, axis=2).argmin(axis=1)
    np.testing.assert_allclose(best, parents[leaders], atol=1e-12)
    assert (f[leaders] <= f).all() and (leaders != np.arange(100)).sum() > 50


def printed_comparison(paper, metric):
    cells = [cell for cell in printed_cells(paper) if cell.metric == metric]
    frame = pd.DataFrame([(c.problem, c.algorithm, c.mean) for c in cells], columns=["problem", "algorithm", "value"])
    labels = (list(frame[column].unique()) for column in ("algorithm", "problem"))
    return compare(frame, METRICS[metric], *labels, PROPOSED[paper], "mean")


def test_printed_tables_give_the_printed_counts_and_ranks():
    tallies = [printed_comparison("jiang", metric).tally("GDE3") for metric in ("hv", "gd", "igd", "spread")]
    assert tallies == [(10, 0, 1), (9, 0, 2), (8, 0, 3), (9, 0, 2)]
    ranks = list(printed_comparison("nguyen", "igd").average_ranks.values())
    np.testing.assert_allclose(ranks, [3.22, 3.89, 4.94, 4.11, 5.06, 3.33, 3.44], atol=0.005)


def test_claims_hold_on_the_papers_own_tables_but_for_their_slips():
    failing = []
    for paper, claims in CLAIMS.items():
        for claim in claims:
            if claim.metric != "evals":
                table = printed_comparison(paper, claim.metric)
                finding = claim.judge(table, table)
                failing += [finding.claim] * (not finding.holds)
    assert failing == ["GD: 11/0/0 against SPEA2", "GD: best on ZDT3, DTLZ7, UF7"]


def test_a_claim_can_hold_without_surviving_the_test():
    frame = pd.DataFrame(
        [(p, a, run + gap) for p in "PQ" for a, gap in (("A", 0), ("B", 0.1)) for run in range(10)],
        columns=["problem", "algorithm", "value"],
    )
    both = [compare(frame, METRICS["gd"], "AB", "PQ", "A", test) for test in ("mean", "ranksum")]
    for claim in (Tally("gd", "B", (2, 0, 0)), Beats("gd", ("P", "Q")), RanksAbove("gd")):
        assert (claim.judge(*both).holds, claim.judge(*both).survives) == (True, False)


@pytest.mark.parametrize(
    ("metric", "mean", "std", "ours", "expected"),
    [
        ("gd", 1, 0.1, [1.09], "agrees"),
        ("gd", 1, 0.1, [1.11], "worse"),
        ("hv", 1, 0.1, [1.11], "better"),
        ("gd", 1, None, [0.81], "agrees"),
        ("gd", 1, 0, [0.79], "better"),
        ("hv", 0, 0, [0], "agrees"),
        ("hv", 0, 0, [1e-9], "better"),
        ("hyp_star", 1, None, [0.991], "agrees"),
        ("hyp_star", 1, None, [0.989], "worse"),
        ("evals", 100, 50, [100, np.inf], "worse"),
        ("success", 0.74, None, [1] * 30 + [0] * 20, "agrees"),
        ("success", 0.74, None, [1] * 50, "better"),
    ],
)
def test_verdict_rule(metric, mean, std, ours, expected):
    assert verdict(Printed(2, metric, "P", "A", mean, std, 50, ""), summarise(np.array(ours, dtype=float))) == expected


@pytest.mark.parametrize(("paper", "cells", "runs"), [("jiang", 238, 2200), ("pan", 28, 160), ("nguyen", 378, 3780)])
def test_configs_and_committed_results_cover_every_printed_cell(paper, cells, runs):
    experiment, printed = plan(paper).experiment, printed_cells(paper)
    assert (len(printed), experiment.planned_runs) == (cells, runs)
    assert {(c.algorithm, c.problem) for c in printed} == {(c.algorithm, c.problem) for c in experiment.cells}
    rows = list(csv.DictReader((ROOT / "results" / paper / "reproduction.csv").read_text("utf-8").splitlines()))
    assert [float(row["published"]) for row in rows] == [cell.mean for cell in printed]
    assert {row["verdict"] for row in rows} <= {"agrees", "better", "worse"}


def test_reproduce_command(cli):
    rows = list(csv.DictReader(io.StringIO(cli("reproduce", "pan", "--runs", 2, "--format", "csv").stdout)))
    assert list(rows[0]) == "table,metric,problem,algorithm,published,published_std,ours,ours_std,verdict".split(",")  # noqa: SIM905
    scores = moebench.load("results/pan").scores().groupby(["metric", "problem", "algorithm"])["value"].mean()
    assert [float(r["ours"]) for r in rows] == pytest.approx(
        [scores[r["metric"], r["problem"], r["algorithm"]] for r in rows]
    )
    assert float(rows[1]["published_std"]) == pytest.approx(0.005457**0.5)
    text = cli("reproduce", "Pan", "--runs", 2).stdout
    assert "provisional" in text and "Table II" in text and max(map(len, text.splitlines())) <= 100
    claims = json.loads(cli("reproduce", "pan", "--runs", 2, "--format", "json").stdout)["claims"]
    assert len(claims) == 5 and not any(claim["survives"] for claim in claims)
