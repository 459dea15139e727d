"""What a config may say, how people type it, and what is refused."""

import json

import pytest

from moebench import limits
from moebench.errors import InputError
from moebench.planning.bundled import bundled_configs
from moebench.planning.model import Experiment
from moebench.planning.planner import plan

BASE = "algorithms: [nsga2]\nproblems: [zdt1]\n"
CLEAN = """\
name: étude
runs: 5
evaluations: [1000, 25000]
metrics: [hv, igd+]
algorithms:
  - {name: nsga2, label: A}
  - {name: moead-de, label: B, f: 0.5}
problems:
  - {name: dtlz2, label: P, evaluations: 30000, objectives: 3}
  - zdt1
"""


@pytest.fixture
def planned(tmp_path):
    def read(content, **options):
        path = tmp_path / "study.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return plan(path, **options).experiment

    return read


def meaning(experiment):
    return json.loads(experiment.to_json()) | {"config_text": ""}


def numbers(count, start=2):
    return str(list(range(start, start + count)))


def test_defaults(planned):
    experiment = planned(BASE)
    (cell,) = experiment.cells
    assert (experiment.name, str(experiment.convention), experiment.timeout) == ("study", "standard", None)
    assert experiment.metrics == ("hv", "gd", "igd", "spread", "evals", "success")
    assert (cell.algorithm, cell.problem, cell.budget, cell.runs) == ("nsga2", "zdt1", 25_000, range(30))
    assert (cell.settings["seed"], cell.settings["parameters"]["population"]) == (1, 100)


def test_every_key(planned, write):
    write("front.csv", "0,1\n1,0\n")
    experiment = planned("""
name: all
seed: 7
runs: 4
generations: 10
population: 20
timeout: 90
paper: pan
tolerance: {hv: 0.5%, IGD: 1e-3}
convention: {base: raw, front_points: 500}
metrics: [hv, time, hv]
algorithms: [{name: gde3, label: GDE3, cr: 0.1}]
problems:
  - {name: zdt4, label: Shifted, shift: 1, front: front.csv, ref_point: [2, 3]}
  - {name: dtlz2, objectives: 4, variables: 10, front_points: 99}
""")
    shifted, dtlz2 = experiment.problems.values()
    assert (experiment.name, experiment.timeout, experiment.paper) == ("all", 90, "pan")
    assert (experiment.metrics, experiment.tolerance) == (("hv", "time"), {"hv": "0.5%", "igd": "0.001"})
    assert str(experiment.convention) == "raw (front_points 500)"
    assert (shifted.parameters["shift"], shifted.front.tolist()) == (1, [[0, 1], [1, 0]])
    assert shifted.under(experiment.convention).ref_point == (2, 3)
    assert (dtlz2.objectives, dtlz2.parameters["variables"], dtlz2.scoring) == (4, 10, {"front_points": 99})
    for cell in experiment.cells:
        assert (cell.budget, cell.runs, cell.target) == (200, range(4), "")
        assert (cell.settings["seed"], cell.settings["generations"], cell.settings["parameters"]["cr"]) == (7, 10, 0.1)
    again = Experiment.from_json(experiment.to_json(), {shifted.front_key: shifted.front})
    assert again.cells == experiment.cells
    assert again.problems["Shifted"].under(again.convention) == shifted.under(experiment.convention)


def test_lists_sweep(planned):
    experiment = planned("""
algorithms: [{name: GDE3, cr: [0.1, 0.9], f: [0.3, 0.5], population: [40]}]
problems: [{name: dtlz2, label: D, objectives: [2, 3]}]
""")
    assert experiment.algorithms == [f"GDE3 cr={cr} f={f}" for cr in (0.1, 0.9) for f in (0.3, 0.5)]
    assert {label: p.objectives for label, p in experiment.problems.items()} == {
        "D objectives=2": 2,
        "D objectives=3": 3,
    }
    assert len({cell.key for cell in experiment.cells}) == 8
    assert experiment.cells[1].settings["parameters"].items() >= {"cr": 0.1, "f": 0.5, "population": 40}.items()


def test_the_nearest_budget_and_population_win(planned):
    experiment = planned("""
evaluations: [2000, 1000, 2000]
population: 20
algorithms: [nsga2, {name: gde3, population: 8}]
problems: [zdt1, {name: zdt2, generations: 5, population: 30}]
""")
    assert [(c.problem, c.budget, c.settings["parameters"]["population"]) for c in experiment.cells] == [
        *(("zdt1", budget, population) for budget in (1000, 2000) for population in (20, 8)),
        ("zdt2", 150, 30),
        ("zdt2", 150, 8),
    ]


def test_the_runs_option_replaces_the_configs(planned):
    assert planned(BASE + "runs: 9", runs=2).planned_runs == 2
    with pytest.raises(InputError, match="limit"):
        planned(BASE, runs=10**9)


def test_stating_a_default_changes_no_run(planned):
    stated = "population: 100\nalgorithms: {name: NSGA-II}\nproblems: {name: ZDT1, variables: 30}"
    assert planned(stated).cells[0].key == planned(BASE).cells[0].key


def test_a_plugins_odd_defaults_are_left_to_it(planned, write):
    write("mine.py", "def search(problem, seed, a={(1, 2): 3}, b=print, c={10: 1, 9: 2}, d=[1], e=2): ...")
    (cell,) = planned("algorithms: {name: 'mine.py:search', e: 1e3}\nproblems: zdt1").cells
    assert cell.settings["parameters"] == {"population": 100, "d": [1], "e": 1000}


@pytest.mark.parametrize("name", bundled_configs())
def test_bundled_configs_plan_from_any_folder(cli, name):
    assert f"0 stored, {plan(name).experiment.planned_runs:,} to run" in cli("plan", name).stdout


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_newlines(planned, encoding, newline):
    assert planned(CLEAN.replace("\n", newline).encode(encoding)) == planned(CLEAN)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        *(("25000]", f"{number}]") for number in ("25,000", "25_000", "2.5e4", "25E3", "'25000'", "25 000", "25000.0")),
        ("[1000, 25000]", "[1,000, 25,000]"),
        ("[1000, 25000]", "[1000,25000]"),
        ("[1000, 25000]", "\n  - 1e3\n  - 25,000"),
        ("30000", "30,000"),
        ("0.5", "5e-1"),
        ("0.5", ".5"),
        ("0.5", "[0.5]"),
        ("nsga2", "NSGA-II"),
        ("moead-de", "MOEA/D-DE"),
        ("dtlz2", "DTLZ_2"),
        ("runs: 5", "Runs:\t5   # five"),
        ("runs: 5", "runs:\u00a05\ntimeout: None"),
        ("[hv, igd+]", "Hypervolume, IGD+"),
        ("name: étude", "---\nname: 'étude'"),
        ("- zdt1\n", "- zdt1\n...\n"),
        ("{name: moead-de, label: B,", "{<<: {name: moead-de, label: X}, label: B,"),
    ],
)
def test_spellings(planned, clean, typed):
    assert clean in CLEAN
    assert meaning(planned(CLEAN.replace(clean, typed))) == meaning(planned(CLEAN))


def test_one_value_stands_for_a_list(planned):
    assert meaning(planned("algorithms: nsga2\nproblems: zdt1\nmetrics: hv")) == meaning(
        planned(BASE + "metrics: [hv]")
    )


def test_labels_stay_text(planned):
    labels = ["no", "1.10", "010", "2024-01-02", "1e3", "新\u3000手法", "a\u200cb"]
    entries = "".join(f"  - {{name: nsga2, label: {label}}}\n" for label in labels)
    assert planned(f"problems: zdt1\nalgorithms:\n{entries}").algorithms == labels


def test_numbers_without_spaces_stay_apart(planned):
    experiment = planned("evaluations: [100,200]\nalgorithms: {name: gde3, population: [50,100]}\nproblems: zdt1")
    assert [(cell.budget, cell.settings["parameters"]["population"]) for cell in experiment.cells] == [
        (budget, population) for budget in (100, 200) for population in (50, 100)
    ]


def with_algorithm(entry):
    return f"problems: zdt1\nalgorithms:\n  - {entry}\n"


def with_problem(entry):
    return f"algorithms: nsga2\nproblems:\n  - {entry}\n"


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(15)
)
REFUSED = [
    ("", 1, "key: value"),
    ("- nsga2", 1, "key: value"),
    ("problems: zdt1", 1, "no `algorithms`"),
    ("problems: zdt1\nalgoritms: nsga2", 2, "Did you mean 'algorithms'?"),
    ("problems: zdt1\nalgorithms: []", 2, "algorithms is empty"),
    ("problems: zdt1\nalgorithms: [nsga2", 3, "not valid YAML"),
    ("problems: zdt1\nalgorithms:\n\t- nsga2", 3, "tab"),
    (with_algorithm("nsga22"), 3, "Did you mean 'nsga2'?"),
    (with_algorithm("{name: gde3, crr: 1}"), 3, "Did you mean 'cr'?"),
    (with_algorithm("name: gde3\n    cr: 1.5"), 4, "cr must be from 0 to 1"),
    (with_algorithm("{name: gde3, cr: []}"), 3, "empty list"),
    (with_algorithm("{name: gde3, f: 0,5}"), 3, "decimal point"),
    (with_algorithm("{name: gde3, f: .nan}"), 3, "must be a number"),
    (with_algorithm("{name: gde3, population: 3}"), 3, "from 4 to"),
    (with_algorithm("{name: gde3, population: [100,200, 300]}"), 3, "100,200 is ambiguous"),
    (with_algorithm("gde3: {cr: 1}"), 3, "{name: gde3, ...}"),
    (with_algorithm("nsga2\n  - {name: gde3, label: NSGA2}"), 4, "also used on line 3"),
    (with_algorithm('{name: gde3, label: "a\\nb"}'), 3, "one line"),
    (with_algorithm("absent.py:search"), 3, "absent.py does not exist"),
    (with_problem("zdt11"), 3, "Did you mean 'zdt1'?"),
    (with_problem("{name: dtlz2, objectivs: 3}"), 3, "Did you mean 'objectives'?"),
    (with_problem("{name: zdt1, objectives: 3}"), 3, "always has 2 objectives"),
    (with_problem("name: zdt1\n    front: absent.csv"), 4, "absent.csv does not exist"),
    (with_problem("{name: zdt1, ref_point: [1, 2, 3]}"), 3, "ref_point has 3 values"),
    (with_problem("{name: zdt1, evaluations: 100}") + "evaluations: many", 4, "whole number"),
    (BASE + "runs: 3\nruns: 4", 4, "also on line 3"),
    (BASE + "runs: 3\nRUNS: 4", 4, "also on line 3"),
    (BASE + "runs: 2.5", 3, "whole number"),
    (BASE + "runs: yes", 3, "whole number"),
    (BASE + "runs: [1, 2]", 3, "not a list"),
    (BASE + "runs:", 3, "not empty"),
    (BASE + "runs: 0", 3, "from 1 to"),
    (BASE + "seed: -1", 3, "from 0 to"),
    (BASE + "timeout: 0", 3, "timeout must be"),
    (BASE + "evaluations: 25.000", 3, "ambiguous"),
    (BASE + "evaluations: [2,500]", 3, "2,500 is ambiguous"),
    (BASE + "evaluations: []", 3, "at least one budget"),
    (BASE + "evaluations: 100\ngenerations: 5", 4, "Keep one"),
    (BASE + "metrics:\n  - hv\n  - sprad", 5, "Did you mean 'spread'?"),
    (BASE + "convention: jmetl", 3, "Did you mean 'jmetal'?"),
    (BASE + "convention:\n  base: raw\n  frontpoint: 5", 5, "Did you mean 'front_points'?"),
    (BASE + "tolerance: 1%", 3, "each metric"),
    (BASE + "name: *other", 3, "no earlier anchor"),
    (BASE + "name: &self [*self]", 3, "no earlier anchor"),
    (BASE + "---\nruns: 3", 4, "second YAML document"),
    # the limits
    (BASE + "runs: 1e9", 3, "limit"),
    (BASE + "runs: 1e999", 3, "whole number"),
    (BASE + "runs: " + "9" * 5000, 3, "whole number"),
    (BASE + f"evaluations: {limits.EVALUATIONS + 1}", 3, f"{limits.EVALUATIONS:,}"),
    (BASE + f"generations: {limits.EVALUATIONS}", 3, f"{limits.EVALUATIONS:,}"),
    (BASE + f"population: {limits.POPULATION + 1}", 3, f"{limits.POPULATION:,}"),
    (BASE + f"convention: {{front_points: {limits.FRONT_POINTS + 1}}}", 3, f"{limits.FRONT_POINTS:,}"),
    (with_problem(f"{{name: zdt1, variables: {limits.VARIABLES + 1}}}"), 3, f"{limits.VARIABLES:,}"),
    (with_problem(f"{{name: dtlz2, objectives: {limits.OBJECTIVES + 1}}}"), 3, f"to {limits.OBJECTIVES}"),
    (with_problem("{name: zdt1, variables: 1e5, population: 1e4}"), 1, f"{limits.POPULATION_VALUES:,}"),
    (with_algorithm(f"{{name: gde3, f: {numbers(999)}, cr: {numbers(999)}}}"), 3, f"{limits.CELLS:,} cells"),
    (
        f"algorithms: {{name: gde3, population: {numbers(999, 4)}}}\n"
        f"problems: {{name: zdt1, variables: {numbers(999)}}}",
        2,
        f"{limits.CELLS:,} cells",
    ),
    (with_algorithm(f"{{name: gde3, f: {numbers(60)}}}") + f"evaluations: {numbers(2000)}", 1, "limit"),
    (BASE + "name: " + "[" * 30 + "]" * 30, 3, f"{limits.CONFIG_DEPTH} levels"),
    (BASE + "name: " + "[" * 100_000, 3, "nest"),
    (BOMB, 5, f"{limits.CONFIG_VALUES:,} values"),
]


@pytest.mark.parametrize(("text", "line", "words"), REFUSED, ids=[f"{i} {case[2]}" for i, case in enumerate(REFUSED)])
def test_refused_with_the_line(planned, text, line, words):
    with pytest.raises(InputError) as caught:
        planned(text)
    assert f"study.yaml, line {line}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"#" * limits.CONFIG_BYTES + b"\n", "limit"), (b"PK\3\4\0\0" + b"a" * 99, "not a text"), (b"a: \a", "not valid")],
    ids=["huge", "binary", "control"],
)
def test_files_that_are_no_config(planned, content, words):
    with pytest.raises(InputError, match=f"study.yaml.*{words}"):
        planned(content)


def test_tags_run_nothing(planned, tmp_path):
    with pytest.raises(InputError, match="line 3: the tag"):
        planned(BASE + f"name: !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']")
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("command", ["run", "plan"])
def test_a_bad_config_exits_with_2_and_writes_nothing(cli, write, tmp_path, command):
    result = cli(command, write("bad.yaml", with_algorithm("nsga22")), code=2)
    assert "bad.yaml, line 3" in result.stderr
    assert not result.stdout
    assert "Did you mean 'zdt'?" in cli(command, "zdtt", code=2).stderr
    assert "no config file" in cli(command, "absent.yaml", code=2).stderr
    assert not (tmp_path / "results").exists()
