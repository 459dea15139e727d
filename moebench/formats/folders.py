"""Finding the results in a file or a folder, whichever framework laid it out."""

import logging
import os
import re
from collections.abc import Iterator
from pathlib import Path

from moebench.errors import InputError
from moebench.formats import jmetal, platemo
from moebench.formats.reading import read_file, read_sets
from moebench.formats.sets import Hints, PointSet, Summary

_log = logging.getLogger(__name__)


def read_results(path: Path, hints: Hints) -> Iterator[PointSet | Summary]:
    """A study's runs; or else its summary; or else each file in the folder. Every set gets an algorithm."""
    if not path.is_dir():
        in_study = path.absolute().parent.parent.parent.name.lower() == "data"
        yield from (in_study and jmetal.read_runs(path.parent, [path.name], hints)) or _read(path, hints)
        return
    tree = dict(_walk(path))
    files = [folder / name for folder, names in tree.items() for name in names]
    sets = [points for folder, names in tree.items() for points in jmetal.read_runs(folder, names, hints)]
    sets += _read_platemo([file for file in files if platemo.NAME.fullmatch(file.name)], hints)
    summaries = [file for file in files if file.name.lower() == "qualityindicatorsummary.csv"]
    if sets:
        for summary in summaries:
            _log.warning(f"The fronts are scored again, so {summary} was left out. Name that file to import it.")
        yield from sets
    elif loose := summaries or [path / name for name in tree[path]]:
        for file in loose:
            yield from _read(file, hints)
    else:
        raise InputError(
            f"{path} holds no results: no data/<Algorithm>/<Problem>/FUN<run>.csv, no PlatEMO files and no "
            "QualityIndicatorSummary.csv. Name a study's folder, or the files themselves."
        )


def _read(path: Path, hints: Hints) -> Iterator[PointSet | Summary]:
    found = read_file(path, hints)
    if isinstance(found, Summary):
        yield found
        return
    for points in found:
        points.algorithm = points.algorithm or Path(re.sub(r"(?i)(?<=.)\.(xz|gz|bz2)$", "", path.name)).stem
        yield points


def _read_platemo(files: list[Path], hints: Hints) -> list[PointSet]:
    """One problem at several sizes is several problems, so their labels get the size."""
    sets = [points for file in files for points in read_sets(file, hints)]
    sizes = [f"M{points.f.shape[1]} D{0 if points.x is None else points.x.shape[1]}" for points in sets]
    seen: dict[str, set[str]] = {}
    for points, size in zip(sets, sizes):
        seen.setdefault(points.problem, set()).add(size)
    for points, size in zip(sets, sizes):
        points.problem += f" {size}" * (len(seen[points.problem]) > 1)
    return sets


def without_size(label: str) -> str:
    """The problem's name in a label such as `DTLZ2 M5 D14`."""
    return re.sub(r" M\d+ D\d+$", "", label)


def _walk(top: Path) -> Iterator[tuple[Path, list[str]]]:
    """Each folder once, even through links, with its visible files; ZDT2 comes before ZDT10."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    def visible(names: list[str]) -> list[str]:
        kept = [name for name in names if not name.startswith((".", "__MACOSX"))]
        return sorted(kept, key=lambda name: (re.sub(r"\d+", lambda m: m[0].zfill(20), name.casefold()), name))

    seen = set()
    for name, folders, files in os.walk(top, onerror=refuse, followlinks=True):
        folder = Path(name)
        if folder.resolve() in seen:
            folders.clear()
            continue
        seen.add(folder.resolve())
        folders[:] = visible(folders)
        yield folder, [file for file in visible(files) if not (folder / file).is_fifo()]
