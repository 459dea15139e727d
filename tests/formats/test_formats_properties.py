import csv
import io
import lzma

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from moebench.errors import InputError
from moebench.formats.folders import read_results
from moebench.formats.jmetal import write_run
from moebench.formats.reading import read_file, read_sets
from moebench.formats.sets import Hints, PointSet, Summary

FLOATS = st.floats(allow_nan=False, allow_infinity=False)
LABELS = st.text(st.characters(categories=["L", "N", "P", "S"]) | st.just(" "), min_size=1, max_size=12)


def fronts(objectives, least=1):
    return arrays(np.float64, st.tuples(st.integers(least, 5), st.just(objectives)), elements=FLOATS)


SETS = st.integers(2, 5).flatmap(lambda m: st.lists(fronts(m, 2), min_size=1, max_size=3))


def as_lists(sets):
    return [f.tolist() for f in sets]


def saved(save, **named):
    save(buffer := io.BytesIO(), **named)
    return buffer.getvalue()


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("formats") / "file"


@given(
    SETS,
    st.sampled_from([(",", "."), (", ", "."), (" ", "."), ("\t", "."), (";", "."), (";", ","), ("\t", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", "My results\n", "# note\n\n"]),
)
def test_text_reads_back(file, sets, marks, encoding, newline, title):
    separator, decimal = marks
    blocks = ["\n".join(separator.join(f"{v:.17e}".replace(".", decimal) for v in row) for row in f) for f in sets]
    file.write_bytes((title + "\n#\n".join(blocks)).replace("\n", newline).encode(encoding))
    assert as_lists(one.f for one in read_sets(file)) == as_lists(sets)


@given(SETS, st.sampled_from(["A", "My DE", "a,b", 'x "y"', "2", "A;B", "f=0.5 cr=1"]), st.sampled_from(",;\t"))
def test_long_tables_read_back(file, sets, label, separator):
    with file.open("w", newline="") as out:
        writer = csv.writer(out, delimiter=separator)
        writer.writerow(["algorithm", "run", *"abcde"[: sets[0].shape[1]]])
        writer.writerows([label, float(run), *row] for run, f in enumerate(sets) for row in f.tolist())
    found = read_sets(file, Hints(decimal="point"))
    assert [(s.algorithm, s.run, s.f.tolist()) for s in found] == [(label, *p) for p in enumerate(as_lists(sets))]


@given(SETS)
def test_moea_framework_reads_back(file, sets):
    entries = "".join("".join("7 " + " ".join(map(repr, row)) + "\n" for row in f.tolist()) + "#\n" for f in sets)
    file.write_text(f"# Variables = 1\n# Objectives = {sets[0].shape[1]}\n{entries}")
    assert as_lists(one.f for one in read_sets(file)) == as_lists(sets)


@given(st.integers(2, 4).flatmap(lambda m: fronts(m, 0)), LABELS, LABELS, st.integers(0, 999))
def test_a_written_study_reads_back(tmp_path_factory, f, algorithm, problem, run):
    study = tmp_path_factory.mktemp("study")
    write_run(study, PointSet("", f, None, algorithm, problem, run))
    (found,) = read_results(study, Hints())
    assert (found.algorithm, found.problem, found.run, found.f.tolist()) == (algorithm, problem, run, f.tolist())


WHOLE = [
    b"0.5 1.5\n1 2e-3\n\n3 4\n",
    b",a,b\n0,0.5,1\n1,2,3\n",
    b'Title\nalgorithm;problem;run;f1;f2\n"A";P;1;0,5;1.234,5\nB;P;2;1;2\n',
    b"Algorithm,Problem,ExecutionId,IndicatorName,IndicatorValue\nA,P,0,HV,0.5\nA,P,1,HV,inf\n",
    b"# Variables = 1\n# Objectives = 2\n//NFE=1\n1 2 3\n#\n//NFE=2\n1 2 3\n#\n",
    b"# NumberOfObjectives=2\n# NumberOfConstraints=1\n# Constraint.1.Definition=Between(0.0,1.0)\n1 2 0\n#\n",
    "1,2\n3,4\n".encode("utf-16"),
    lzma.compress(b"1 2\n3 4\n"),
    saved(np.save, arr=np.eye(2)),
    saved(np.savez, F=np.eye(2)),
]
JUNK = st.binary(max_size=3) | st.sampled_from(
    [b"", b"\n", b",", b";", b'"', b"#", b" ", b"\t", b"nan", b"-", b"9e999"]
)


@settings(max_examples=600)
@given(st.sampled_from(WHOLE), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 20), JUNK), min_size=1, max_size=4))
def test_damage_gives_a_refusal_or_finite_points(file, content, edits):
    for share, length, junk in edits:
        at = int(share * len(content))
        content = content[:at] + junk + content[at + length :]
    file.write_bytes(content)
    try:
        found = read_file(file)
    except InputError as error:
        assert str(file) in str(error)
    else:
        assert found
        assert all(isinstance(one, Summary) or (one.f.ndim == 2 and np.isfinite(one.f).all()) for one in found)
