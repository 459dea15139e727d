"""Scores without fronts: jMetal's QualityIndicatorSummary.csv, and tables like it."""

import logging

from moebench.errors import InputError
from moebench.formats.grid import Grid
from moebench.formats.sets import Hints, Summary, shown
from moebench.formats.tables import labels, numeric_columns, run_numbers
from moebench.indicators.metrics import METRICS
from moebench.names import find, simplify

_log = logging.getLogger(__name__)
_JMETAL_NAMES = {"ep": "epsilon", "sp": "spread"}
_OTHER_LOWER_IS_BETTER = ("nhv", "gspread", "er")


def read_summary(grid: Grid, hints: Hints) -> Summary:
    """A row a value. An indicator whose better direction is unknown cannot be ranked, so it is left out."""
    column = next((i for i, name in enumerate(grid.header) if simplify(name) in ("indicatorvalue", "value")), None)
    if column is None or any(grid.column(role) is None for role in ("algorithm", "problem", "run")):
        raise InputError(
            f"{grid.source} looks like a table of scores, which needs the columns Algorithm, Problem, "
            "ExecutionId, IndicatorName and IndicatorValue. Add the missing ones."
        )
    values = numeric_columns(grid, [column], hints, allow_infinite=True)[:, 0].tolist()
    indicators = labels(grid, "metric")
    known = [*METRICS, *_OTHER_LOWER_IS_BETTER]
    names = {given: find(_JMETAL_NAMES.get(simplify(given), given), known) for given in dict.fromkeys(indicators)}
    if not any(names.values()):
        raise InputError(f"{grid.source} has no indicator that moebench knows. Use the names {', '.join(known)}.")
    if unknown := [shown(given) for given, name in names.items() if name is None]:
        _log.warning(f"{grid.source}: left out {', '.join(unknown[:6])}, as it is not known which way is better.")
    directions = {name: name in METRICS and METRICS[name].higher_is_better for name in names.values() if name}
    summary = Summary(grid.source, {}, directions)
    places = zip(labels(grid, "algorithm"), labels(grid, "problem"), run_numbers(grid))
    for (algorithm, problem, run), given, value, line in zip(places, indicators, values, grid.lines):
        if name := names[given]:
            scores = summary.values.setdefault((algorithm, problem, run or 0), {})
            if scores.setdefault(name, value) != value:
                raise InputError(
                    f"{grid.source}, line {line}: run {run} of {shown(algorithm)} on {shown(problem)} "
                    f"already has another {name}. Keep one of the two."
                )
    return summary
