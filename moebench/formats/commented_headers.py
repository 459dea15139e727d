"""Column names that stand in a comment above the rows: Deb's C program's, COCO's, and those of numpy's savetxt."""

import re
from collections.abc import Callable

from moebench.formats.column_names import role_of
from moebench.formats.numbers import is_number

_DEB = re.compile(
    r"of objectives = (\d{1,3}), # of constraints = (\d{1,6}), # of real_var = (\d{1,6}),.*constr_violation"
)
_COCO = re.compile(r"eval\w* *\| *(\d{1,3}) objectives")
DEB, COCO = "output of Deb's C program", "COCO's archive"
_SURE_NAMES = {"algorithm", "problem", "run", "seed", "trial", "generation", "evaluations", "cv", "feasible"}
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
            return DEB, [*names, *bits, "constr_violation", "rank", "crowding_distance"]
    if re.search(r"(?m)^% instance = \d", text := "".join(comments)) or _COCO.search(text):
        return COCO, ["evaluation", *_numbered("f", int(count[1]) if (count := _COCO.search(text)) else 2)]
    names = split(comments[-1].lstrip("#% ")) if comments else []
    if len(names) != width or any(is_number(name) or name.lower() in _PROSE for name in names):
        return "", []
    # Any three words fit three columns, so words count only if they change nothing, or if one is surely a name.
    roles = {role_of(name)[0] for name in names}
    telling = roles & {"objective", "variable", "score"} or _SURE_NAMES.intersection(map(str.lower, names))
    return "", names if roles == {"free"} or (telling and (width > 2 or "run" not in roles)) else []


def _numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]
