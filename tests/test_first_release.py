"""A user's copy of any algorithm file of the first release runs as a plugin, with the same bits as ever."""

import ast
import json
import re
import subprocess
from importlib import import_module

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
    if fingerprints.comparable(name):
        released = json.loads(fingerprints.RECORDS.read_text())[f"run {name} constrained"]["0"]
        assert fingerprints.of_run(copy, constrained=True) == released


def test_the_manual_names_what_is_public_and_its_template_uses_no_more():
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("python.md", "extending.md"))
    listed = dict(re.findall(r"\| `(moebench[.\w]*)` \| (.*) \|", manual))
    public = {module: set(re.findall(r"`(\w+)`", names)) for module, names in listed.items()}
    assert (public["moebench"], public["moebench.operators"]) == (
        set(moebench.__all__),
        set(moebench.operators.__all__),
    )
    assert all(hasattr(import_module(module), name) for module, names in public.items() for name in names)
    (template,) = re.findall(r"`(moebench/\S+\.py)` is a template", manual)
    for node in ast.walk(ast.parse((ROOT / template).read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("moebench"):
            assert {alias.name for alias in node.names} <= public[node.module]
