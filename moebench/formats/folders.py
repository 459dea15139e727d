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
    """A study's runs; or else its summary; or else each file in the folder, labelled by its name if need be."""
    if not path.is_dir():
        in_study = path.absolute().parent.parent.parent.name.lower() == "data"
        yield from (in_study and jmetal.read_runs(path.parent, [path.name], hints)) or _read(path, hints)
        return
    tree = dict(_walk(path))
    files = [folder / name for folder, names in tree.items() for name in names]
    sets = [points for folder, names in tree.items() for points in jmetal.read_runs(folder, names, hints)]
    for reading in (points.reading for points in sets if points.reading):
        reading.form = "a jMetal study"
    sets += [points for file in files if platemo.NAME.fullmatch(file.name) for points in read_sets(file, hints)]
    for reading in (points.reading for points in sets if points.reading):
        reading.source = str(path)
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
    stem = Path(re.sub(r"(?i)(?<=.)\.(xz|gz|bz2)$", "", path.name)).stem
    for found in read_file(path, hints):
        if isinstance(found, Summary):
            found.values = {place._replace(algorithm=place.algorithm or stem): s for place, s in found.values.items()}
        elif not found.unsplit:
            found.algorithm = found.algorithm or stem
        yield found


def _walk(top: Path) -> Iterator[tuple[Path, list[str]]]:
    """Each folder once, even through links, with its visible files; ZDT2 comes before ZDT10."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    def visible(names: list[str]) -> list[str]:
        kept = [name for name in names if not name.startswith((".", "__MACOSX", "~$"))]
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
