"""Column names that stand in a comment above the rows: Deb's C program's, COCO's, and those of numpy's savetxt."""

import re
from collections.abc import Callable

from moebench.formats.column_names import role_of
from moebench.formats.numbers import is_number, to_count

_DEB = re.compile(
    r"of objectives = (\d{1,3}), # of constraints = (\d{1,6}), # of real_var = (\d{1,6}),.*constr_violation"
)
_COCO = re.compile(r"evaluations? *\| *(\d{1,3}) objectives")
_PROSE = {"a", "an", "the", "my", "our", "of", "for", "from", "in", "on", "with", "this", "first", "final", "pareto"}


def commented_header(
    comments: list[str], split: Callable[[str], list[str]], rows: list[list[str]]
) -> tuple[str, list[str]]:
    """The program that wrote the comments, if it is known, and the names that they give the columns, if any."""
    width = len(rows[0])
    for comment in comments:
        if deb := _DEB.search(comment):
            objectives, constraints, variables = map(int, deb.groups())
            names = _numbered("f", objectives) + _numbered("constraint", constraints) + _numbered("x", variables)
            bits = _numbered("gene", width - len(names) - 3)
            return "output of Deb's C program", [*names, *bits, "constr_violation", "rank", "crowding_distance"]
        if coco := _COCO.search(comment):
            objectives = int(coco[1])
            return "COCO's archive", [
                "evaluation",
                *_numbered("f", objectives),
                *_numbered("x", width - objectives - 1),
            ]
    names = split(comments[-1].lstrip("#% ")) if comments else []
    if len(names) != width or any(is_number(name) or name.lower() in _PROSE for name in names):
        return "", []
    runs = [i for i, name in enumerate(names) if role_of(name)[0] in ("run", "algorithm", "problem")]
    measured = any(is_number(rows[0][i]) and to_count(rows[0][i]) is None for i in runs)
    return "", [] if measured or (runs and width == 2) else names


def _numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]
