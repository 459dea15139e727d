"""A user's copy of any algorithm file of the first release runs as a plugin, with the same bits as ever."""

import json
import subprocess

import fingerprints
import numpy as np
import pytest
from conftest import ROOT

import moebench
from moebench.algorithms.catalog import ALGORITHMS
from moebench.planning.plugins import find_plugin

RELEASE = "83724c3"
FILES = {"idmea": "dmea", "random": "random_search"}
NAMES = list(ALGORITHMS)[:18]  # later ones are added at the end


@pytest.mark.parametrize("name", NAMES)
def test_a_copy_still_runs(name, tmp_path):
    module = FILES.get(name, name.replace("-", "_"))
    command = ["git", "show", f"{RELEASE}:moebench/algorithms/{module}.py"]
    shown = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    if shown.returncode:
        pytest.skip("needs git's history")
    (tmp_path / f"my_{module}.py").write_bytes(shown.stdout)
    copy = find_plugin(f"my_{module}.py:{'idmea' if name == 'idmea' else module}", tmp_path).load()
    ours, theirs = (moebench.optimize(search, "dtlz2", evaluations=500, population=20) for search in (name, copy))
    np.testing.assert_array_equal(ours.x, theirs.x)
    if fingerprints.SAME_PLATFORM:
        released = json.loads(fingerprints.RECORDS.read_text())[f"run {name} constrained"]["0"]
        assert fingerprints.of_run(copy, constrained=True) == released
