import csv
import json
from pathlib import Path

import numpy as np
import pytest

SAMPLES = Path(__file__).parents[3] / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the other frameworks' sample files are absent")


@pytest.fixture
def score(cli):
    def values(*arguments):
        header, *rows = csv.reader(cli("score", *arguments, "--format", "csv").stdout.splitlines())
        assert header == ["file", "set", "metric", "value"]
        return [float(row[3]) for row in rows]

    return values


@needs_samples
@pytest.mark.parametrize(
    ("command", "known"),
    [
        ("@moocore/input1.dat --metric hv --ref-point 10,10", [90.46272765, 53.969708954]),
        (
            "@pymoo/performance_indicators_1.f --reference @pymoo/performance_indicators.pf --metric gd,igd "
            "--convention raw",
            [1.14924204268837, 1.00662535614376],
        ),
        ("@jmetal/ZDT1.csv --metric hv --ref-point 1,1", [0.666160124875]),
        (
            "@jmetalpy/data/NSGAII/ZDT1/FUN.0.tsv --reference @jmetal/ZDT1.csv --metric hv,gd,epsilon --ref-point 1,1",
            [0.659711659780, 0.00111099754873, 0.0127477569235],
        ),
        (
            "@platemo/NSGAII/NSGAII_ZDT1_M2_D30_1.mat --problem zdt1 --convention platemo --metric igd,gd,hv",
            [0.00454379671509, 0.000157176836946, 0.719391434095],
        ),
    ],
)
def test_known_values(score, command, known):
    if ".mat" in command:
        pytest.importorskip("matio")
    arguments = [SAMPLES / word[1:] if word[0] == "@" else word for word in command.split()]
    assert score(*arguments)[: len(known)] == pytest.approx(known, rel=1e-10)


@needs_samples
def test_sample_shapes(cli):
    from moebench.formats.reading import read_sets

    shapes = {"jmetal/FUN-std-ZDT1.tsv": (100, 2), "jmetal/Srinivas.csv": (3794, 2), "moeaframework/CF1.pf": (21, 2)}
    assert {name: read_sets(SAMPLES / name)[0].f.shape for name in shapes} == shapes
    assert len(read_sets(SAMPLES / "moocore/input1.dat")) == 10
    (borg,) = read_sets(SAMPLES / "moeaframework/Borg_lake_S5_P10.data")
    assert (len(borg.snapshots) + 1, borg.x.shape[1], borg.f.shape[1]) == (9, 6, 4)
    front = SAMPLES / "cec2009/UF6.dat"
    assert "1,000 rows, but only 668" in cli("score", front, "--reference", front, "--metric", "igd").stderr


@pytest.mark.parametrize(
    ("points", "options", "expected"),
    [
        ("0,1.3\n1.4,0", "--reference ref --metric igd,gd,igd+ --convention raw", [0.5477993711, 0.35, 0.5]),
        ("0,1.3\n1.4,0", "--reference ref --metric igd --metric gd --convention jmetal", [0.3559026084, 0.25]),
        ("0,1\n1,0", "--metric hv --ref-point 1,1", [0]),
        ("0,1\n1,0", "--metric hv --ref-point 1.1,1.1", [0.21]),
        ("0 1\n1 0\n\n0 2\n2 0", "--metric hv --ref-point 3,3", [8, 5]),
        ("3,1\n5,2", "--metric hv --ref-point 0,4 --maximize 1", [13]),
        ("3,1", "--metric gd --reference wide", [0.7071067812]),
        ("0,1\n0.25,0.75\n1,0", "--metric spread --reference ref", [0.5]),
        ("", "--metric hv,igd --problem zdt1", [0, np.inf]),
        ("1 0 0 0\n0 0 0 1", "--metric hv --problem DTLZ2", [2 * 0.1 * 1.1**3 - 0.01 * 1.1**2]),
        ("problem,run,a,b\nZDT2,1,5,5\nZDT1,1,0,0", "--metric hv --problem zdt1", [1.21]),
    ],
)
def test_cases(score, write, points, options, expected):
    write("ref", "0 1\n0.5 0.5\n1 0\n")
    write("wide", "0 2\n2 0\n")
    assert score(write("set", points), *options.split()) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ("1,3\nNaN,0\n3,1", "--metric hv --ref-point 4,4", "row 2"),
        ("1,3", "--metric igd", "--problem NAME or --reference"),
        ("1,3", "--metric hv --ref-point 1,2,3", "needs 2 values"),
        ("1,3", "--metric evals --problem zdt1", "cannot be had"),
        ("1,3", "--metric hv --problem zdt11", "zdt1"),
        ("1,3", "--metric hv --problem zdt1 --reference set", "Keep one"),
        ("1,3", "--metric hv --problem zdt1 --maximize 1", "minimised"),
        ("1,3", "--metric hv --ref-point 4 --maximize 3", "only 2"),
        ("1,3,5", "--metric hv --problem zdt1", "always has 2 objectives"),
        ("1,3", "--metric hv --reference absent", "absent does not exist"),
        ("problem,run,a,b\nP,1,5,5\nQ,1,0,0", "--metric hv --ref-point 9", "2 problems"),
    ],
)
def test_refusals(cli, write, points, options, message):
    result = cli("score", write("set", points), *options.split(), code=2)
    assert message in result.stderr
    assert not result.stdout


def test_every_format_names_the_convention(cli, write):
    command = ["score", write("a|b", "3,5\n6,2\n").name, "--metric", "hv", "--ref-point", "1.1,1.1", "--format"]
    for form in ("text", "markdown", "latex"):
        assert "Convention: raw" in cli(*command, form).stdout
    assert "inside the reference box" in cli(*command, "text").stdout
    assert "Convention: raw" in cli(*command, "csv").stderr
    data = json.loads(cli(*command, "json").stdout)
    assert data["convention"].startswith("raw")
    assert data["scores"] == [{"file": "a|b", "set": 1, "metric": "hv", "value": 0}]


def test_an_estimated_hypervolume_is_labelled_and_seeded(cli):
    np.save("many.npy", np.random.default_rng(1).dirichlet(np.ones(15), 136))
    first, second = (cli("score", "many.npy", "--metric", "hv", "--ref-point", "1.1").stdout for _ in range(2))
    assert first == second
    assert "Monte Carlo estimate" in first
