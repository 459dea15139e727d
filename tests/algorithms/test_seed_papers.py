"""The seed papers' own mechanisms, against their definitions."""

import brute
import numpy as np
import pytest
from brute import point_sets, population
from hypothesis import given
from hypothesis import strategies as st

import moebench
from moebench.algorithms import demo_ud_dv, dmea
from moebench.algorithms.demo_ud_dv import add_to_archive
from moebench.algorithms.demo_ud_dv.readings import Acceptance, Replace, other_rival, reading_of
from moebench.algorithms.demo_ud_dv.uniform_design import SIGMA, design, sigma, uniform_array
from moebench.kernels import distances
from moebench.operators import Evaluator, Random
from moebench.operators.bounded_archive import empty_archive, members, offer_all


def archive_of(points, capacity, acceptance):
    """DEMO-UD-DV's archive; with no `acceptance`, the plain one."""
    archive = empty_archive(points.x.shape[1], points.f.shape[1], capacity)
    if acceptance is None:
        offer_all(archive, points.x, points.f, points.violation)
    else:
        for member in zip(points.x, points.f, points.violation):
            add_to_archive(archive, np.empty(capacity + 1), acceptance.value, *member)
    return archive


def archive_fitness(f, rule):
    """Equations 3 to 5 of Jiang and Cai."""
    distance, volume = brute.crowding(f), np.ones(len(f))
    for values in f.T:
        order = np.argsort(values)
        volume[order[:-1]] *= np.diff(values[order]) / np.ptp(values)
    inside = np.isfinite(distance)
    scale = distance[inside].sum() / volume[inside].sum()
    mixed = distance + (scale if scale <= 1000 else 1) * volume
    return np.where(inside, {Acceptance.DISTANCE_VOLUME: mixed, Acceptance.VOLUME: volume}.get(rule, distance), np.inf)


@given(
    point_sets(objectives=(2, 4), ties=False),
    st.sampled_from([None, *Acceptance]),
    st.integers(9, 40),
    st.integers(0, 2**32),
)
def test_archive(f, rule, capacity, seed):
    f, kept = np.vstack([f, f[:5]]), []
    violation = np.random.default_rng(seed).choice([0, 0, 0, 0, 0.5, 2, np.inf][: 1 + seed % 7], len(f)).astype(float)
    beats = brute.dominance(f, violation)
    for i in range(len(f)):
        if not any(
            beats[j, i] or (violation[j] == violation[i] and (violation[i] or (f[j] == f[i]).all())) for j in kept
        ):
            kept = [j for j in kept if not beats[i, j]] + [i]
        if len(kept) > capacity:
            kept.pop(np.argmin(archive_fitness(f[kept], rule)))
    held = members(archive_of(population(f, violation), capacity, rule))
    assert sorted(held.x[:, 0]) == sorted(kept)
    np.testing.assert_array_equal(held.f, f[held.x[:, 0].astype(int)])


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
    for rule, dropped in ((Acceptance.CROWDING, 3), (Acceptance.VOLUME, 1)):
        assert dropped not in members(archive_of(population(f), 5, rule)).x


def test_distance_volume_by_hand():
    kept = archive_of(population([(0, 4), (1, 2), (3, 1), (4, 0)]), 9, Acceptance.DISTANCE_VOLUME)
    scale = (1.5 + 1.25) / (0.25 + 0.0625)
    np.testing.assert_allclose(kept.fitness[:4], [np.inf, 1.5 + scale * 0.25, 1.25 + scale * 0.0625, np.inf])


@pytest.mark.parametrize(
    ("child", "chances"),
    [((1, 1), [1, 0, 0, 0]), ((1, 4), [1 / 8] * 4), ((2.5, 2.5), [0] * 4), ((4, 4), [0] * 4)],
    ids=["dominates-its-parent", "non-dominated", "dominates-another-but-is-dominated", "dominated"],
)
def test_whom_the_first_child_of_demo_replaces(child, chances):
    """Lines 10 to 16 of Algorithm 1."""
    start = population([(2, 2), (0, 5), (5, 0), (3, 3)])
    problem = moebench.Problem(lambda x: np.tile(child, (len(x), 1)), [0] * start.x.shape[1], [9] * start.x.shape[1], 2)
    reading, replaced = reading_of("distance-volume", "own", "population", "member"), []
    for seed in range(800):
        parents = demo_ud_dv.Parents(start.x.copy(), start.f.T.copy(), np.zeros(4), problem.lower, problem.upper)
        archive = archive_of(start, 4, Acceptance.DISTANCE_VOLUME)
        with Evaluator(problem, evaluations=1).meter as native:
            demo_ud_dv._generation(native, parents, archive, 0.5, 0.1, reading, Random(seed).state)
        replaced.append((child == parents.f.T).all(axis=1))
    spread = np.sqrt(np.multiply(chances, np.subtract(1, chances)) / len(replaced))
    assert (np.abs(np.mean(replaced, axis=0) - chances) <= 4 * spread).all()


@pytest.mark.parametrize(("reading", "rivals"), [("FIRST", {2}), ("RANDOM", {2, 3}), ("DRAWN", {0, 1, 2, 3})])
def test_demo_other_rivals(reading, rivals):
    better, worse, state = np.array([0, 1, 1, 1], bool), np.array([1, 1, 0, 0], bool), Random(0).state
    with np.errstate(over="ignore"):
        assert {other_rival(better, worse, Replace[reading], state) for _ in range(200)} == rivals


@given(point_sets(size=(2, 90)))
def test_average_distance(x):
    np.testing.assert_allclose(dmea.average_distance(x, x, x), brute.distances(x, x).sum(axis=1) / (len(x) - 1))


def test_ray_density_of_figure_3():
    """Nguyen et al.: a is nearest to three rays, b to one, d to none."""
    angles = np.radians([72, 45, 20, 8, 0])  # a, b, then c, d and e
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    rays = dmea.ray_bundle(7, 2)
    np.testing.assert_allclose(np.degrees(np.arctan2(rays[:, 1], rays[:, 0])), np.arange(0, 91, 15))
    assert dmea.ray_based_density(points, points, rays)[[0, 1, 3]].tolist() == [3, 1, 0]


def test_dmea_moves():
    x, archive = np.zeros((2000, 2)), np.array([[3.0, 4.0], [6.0, 8.0]])
    moves = dmea._perturb(
        x,
        np.arange(2000) < 1000,
        archive,
        np.full(2, -9.0),
        np.full(2, 9.0),
        dmea.Moves(1.0, 2.0, 1.0),
        Random(0).state,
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
