"""numpy's .npy and .npz files. Pickled objects are never loaded, since loading them runs code."""

import warnings
from collections import Counter
from typing import Any

import numpy as np

from moebench.errors import InputError
from moebench.formats.column_names import role_of
from moebench.formats.file import File
from moebench.formats.layout import chosen_columns
from moebench.formats.sets import Hints, PointSet, Reading, check_objectives
from moebench.names import some
from moebench.problems.problem import as_front


def recognises(file: File) -> bool:
    """An array, or an archive of arrays."""
    return file.start.startswith(b"\x93NUMPY") or {name[-4:] for name in file.members} == {".npy"}


def read(file: File, hints: Hints) -> list[PointSet]:
    """A 2-D array is a set, and a 3-D array several. An archive gives its `F`, or else all its arrays."""
    file.refuse_roles(hints)
    names = [name.removesuffix(".npy") for name in file.members]
    chosen = [name for name in names if name.lower() == "f"] or names
    if len(chosen) > 1 and not all(name[-1:].isdigit() for name in chosen):
        raise InputError(
            f"{file.name} holds several arrays. Name the objectives F, or number the runs, as in run0 and run1."
        )
    violations = [name for name in names if name not in chosen and role_of(name)[0] == "violation"]
    arrays, sets, left_out = _load(file, chosen + violations), [], Counter[str]()
    for name in chosen or [""]:
        array, place = arrays[name], f"{file.name} ({name})" if name else file.name
        if array.dtype.kind not in "fiu" or array.ndim not in (2, 3) or (array.ndim == 3 and not array.size):
            raise InputError(
                f"{place} holds {array.dtype} values in the shape {array.shape}. "
                "Save real numbers as (points, objectives), or as (runs, points, objectives)."
            )
        columns = chosen_columns(hints.columns, [], array.shape[-1], place) or list(range(array.shape[-1]))
        check_objectives(len(columns), place)
        feasible = np.ones(array.shape[:-1], bool)
        for violation in (arrays[name] for name in violations if arrays[name].dtype.kind in "fiu"):
            if violation.shape[: feasible.ndim] != feasible.shape:
                raise InputError(f"{place} and its constraint values differ in their number of points. Correct one.")
            feasible &= (violation <= 0).all(axis=tuple(range(feasible.ndim, violation.ndim)))
        left_out[f"infeasible ({some(violations)} above 0)"] += int((~feasible).sum())
        how = Reading(
            file.name, "numpy's format", f"{len(columns)} objectives (columns {some(i + 1 for i in columns)})"
        )
        for number, (f, kept) in enumerate(zip(array, feasible) if array.ndim == 3 else [(array, feasible)], 1):
            what = f"set {number} of {place}" if array.ndim == 3 else place
            sets.append(PointSet(file.name, as_front(f[kept][:, columns], None, what, may_be_empty=True), reading=how))
    how.left_out = +left_out
    return sets


def _load(file: File, names: list[str]) -> dict[str, Any]:
    try:
        with file.source.open() as stream, warnings.catch_warnings(action="ignore"):
            loaded = np.load(stream, allow_pickle=False)
            return {name: np.asarray(loaded[name]) for name in names} or {"": loaded}
    except Exception as error:  # numpy and zipfile raise a dozen kinds on damaged bytes
        raise InputError(
            f"{file.name} is damaged, too large for the memory, or holds pickled objects, which are never loaded "
            f"({type(error).__name__}). Save a plain array of numbers."
        ) from None
