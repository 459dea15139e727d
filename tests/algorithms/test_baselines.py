"""No baseline collapses unnoticed: constraints, badly scaled objectives, and the parameters that help."""

import subprocess
import sys
from typing import Literal

import numpy as np
import pytest
from conftest import ROOT

import moebench
from moebench import InputError, Problem, optimize
from moebench.harness.scales import scale_remark
from moebench.names import find
from moebench.parameters import Added, Parameter, Probability, convert
from moebench.planning.planner import plan

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
COLLAPSES = [("moead", (1, 1e6)), ("moead-de", (1, 1e6)), ("rvea", (1e-9, 1e9))]
LINE = np.linspace([0, 1], [1, 0], 5)


def scaled_volume(name, scales, **parameters):
    zdt1 = moebench.get_problem("zdt1", variables=5)
    problem = Problem(lambda x: zdt1.evaluate(x) * scales, zdt1.lower, zdt1.upper, 2)
    return moebench.score(optimize(name, problem, evaluations=10_000, **parameters).f / scales, "zdt1", "hv")


def test_rvea_spreads_over_the_welded_beam():
    front = optimize("nsga2", "welded-beam").f
    for seed in range(1, 6):
        assert moebench.score(optimize("rvea", "welded-beam", seed=seed).f, front, "hv") == pytest.approx(
            1.11, abs=0.03
        )


@pytest.mark.parametrize(("name", "scales"), COLLAPSES)
def test_a_collapse_from_scales_comes_with_its_remedy(name, scales):
    with pytest.warns(UserWarning, match="ranges differ.*`normalize: true`"):
        assert scaled_volume(name, scales) < 0.2
    assert scaled_volume(name, scales, normalize=True) > 0.85


@pytest.mark.parametrize("name", ["dmea", "idmea"])
def test_without_normalize_the_remedy_is_to_rescale(name):
    with pytest.warns(UserWarning, match="rescale the objectives"):
        assert scaled_volume(name, (1, 1e3)) < 0.5


@pytest.mark.parametrize(("name", "scales"), [("nsga2", (1e-9, 1e9)), ("rvea", (1, 1e6)), ("moead", (1e6, 3e6))])
def test_scales_that_do_no_harm_bring_no_remark(name, scales):
    assert scaled_volume(name, scales) > 0.85


@pytest.mark.parametrize("problem", ["zdt2", "zdt4"])
def test_normalizing_does_not_shrink_the_population_to_a_point(problem):
    def volume(**parameters):
        runs = (optimize("moead", problem, seed=seed, **parameters) for seed in range(1, 6))
        return np.median([moebench.score(run.f, problem, "hv") for run in runs])

    assert volume(normalise=True) > 0.9 * volume()


@pytest.mark.parametrize(("name", "scales"), COLLAPSES)
def test_points_that_give_nan_set_no_range(name, scales):
    zdt1 = moebench.get_problem("zdt1", variables=5)
    holed = Problem(lambda x: np.where(x[:, 1:2] > 0.5, np.nan, zdt1.evaluate(x) * scales), zdt1.lower, zdt1.upper, 2)
    with pytest.warns(UserWarning, match="NaN"):
        f = optimize(name, holed, evaluations=10_000, normalize=True).f
    assert moebench.score(f / scales, "zdt1", "hv") > 0.84


@pytest.mark.parametrize("name", ["moead", "moead-de", "rvea"])
@pytest.mark.parametrize("violation", [0, 1])
def test_normalizing_bears_flat_and_infeasible_problems(name, violation):
    flat = Problem(lambda x: np.ones((len(x), 2)), [0], [1], 2, constraints=lambda x: np.full(len(x), violation))
    assert bool(len(optimize(name, flat, evaluations=200, population=10, normalize=True).f)) == (not violation)


@pytest.mark.parametrize(
    ("problem", "objectives"),
    [("zdt4", 2), ("uf1", 2), ("dtlz4", 2), ("dtlz4", 3), ("dtlz1", 15), ("dtlz5", 15), ("dtlz7", 10), ("wfg3", 10)],
)
def test_stalled_and_shrunken_runs_on_the_usual_suites_bring_no_remark(problem, objectives):
    for seed, evaluations in enumerate([1000, 1000, 10_000, 10_000]):  # a warning fails this
        optimize("moead", moebench.get_problem(problem, objectives=objectives), evaluations=evaluations, seed=seed)


def test_the_starts_and_the_known_front_may_overrule_the_finals():
    steep, point = LINE * [1, 1e3], LINE[:1]
    assert scale_remark("moead", {}, [steep]) and scale_remark("pymoo:MOEAD", {}, [point], [steep, LINE[:0]])
    assert not scale_remark("moead", {}, [steep], [LINE * 1e3])
    assert not scale_remark("moead", {}, [steep], [steep], lambda: LINE)
    assert not scale_remark("moead", {}, [point]) and not scale_remark("moead", {}, [LINE[:0]])


def test_the_remark_needs_no_compiler():
    code = "import sys, moebench.harness.scales; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_normalize_enters_a_key_only_when_it_is_on(write):
    def keys(setting):
        entries = ", ".join(f"{{name: {name}{setting}}}" for name in ("moead", "moead-de", "rvea"))
        return [cell.key for cell in plan(write("e.yaml", f"algorithms: [{entries}]\nproblems: zdt1")).experiment.cells]

    released = [
        "5989ef3a20d9ef98dd08c0b389af759d",
        "e9345402e686cdfe3fc3c71b0992462d",
        "2ed8c84bcf84656905d3552666f6a09a",
    ]
    assert keys("") == keys(", normalize: false") == released
    assert keys(", normalize: true") == keys(", normalise: yes") and not set(keys(", normalize: true")) & set(released)


@pytest.mark.parametrize("kind", [Added[Probability], Added[Probability | None], Added[Literal[0.5, 1]]])
def test_an_added_parameter_keeps_its_checks(kind):
    assert Parameter(kind, 0.5).is_implied(0.5) and not Parameter(kind, 0.5).is_implied(1)
    assert convert("1", kind, "p") == 1
    with pytest.raises(InputError):
        convert("2", kind, "p")


@pytest.mark.parametrize("word", ["normalize", "maximize", "scalarizing", "normalization"])
def test_ize_may_be_spelled_ise(word):
    assert find(word.replace("iz", "is"), [word, "size", "noise"]) == word


def test_tables_flag_what_handicaps_an_algorithm(cli, write):
    write(
        "scaled.py",
        "import moebench\nzdt1 = moebench.get_problem('zdt1', variables=5)\n"
        "problem = moebench.Problem(lambda x: zdt1.evaluate(x) * [1, 1e6], zdt1.lower, zdt1.upper, 2)\n",
    )
    study = (
        "runs: 2\nevaluations: 1500\npopulation: 20\nmetrics: hv\n"
        "algorithms: [moead, {name: moead, label: fixed, normalise: true}, nsga2]\n"
        "problems: [{name: 'scaled.py:problem', label: scaled}, zdt4, osy]\n"
    )
    said = " ".join(cli("run", write("s.yaml", study)).stdout.split())
    assert "For moead on scaled, the objectives' ranges differ widely" in said
    assert "For moead on osy, the constraints can put this algorithm far behind; set `normalize: true`." in said
    with pytest.warns(UserWarning, match="the constraints can put"):
        moebench.optimize("moead", "osy", evaluations=2000)
