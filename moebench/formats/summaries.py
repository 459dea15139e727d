"""Scores without fronts: a column for each metric, or a row for each value."""

import math
from collections import Counter

from moebench.errors import InputError
from moebench.formats.column_names import metric_of
from moebench.formats.layout import Layout, option
from moebench.formats.numbers import Numbers
from moebench.formats.rows import Key, keyed_rows
from moebench.formats.sets import Decimal, Place, Reading, Summary, shown
from moebench.indicators.metrics import METRICS
from moebench.names import some


def read_summary(layout: Layout, decimal: Decimal) -> Summary:
    """A metric whose better direction is unknown cannot be ranked, so it is left out unless the user names it."""
    grid, wide = layout.grid, _metric_columns(layout)
    values, long = Numbers(grid.source, decimal), layout.columns("value")
    described = layout.describe(list(wide), "score") if wide else layout.describe(long, "value column")
    summary = Summary(grid.source, {}, {}, Reading(grid.source, f"scores in {grid.form}", described, grid.left_out))
    rows, vouched = Counter[Key](), layout.given.intersection(long)
    for line, cells, _, key, counts in keyed_rows(layout, decimal):
        run = rows[key] if key.run is None else key.run
        rows[key] += 1
        if not counts:
            continue
        metrics = wide or {long[0]: metric_of(key.metric) or (key.metric if vouched else "")}
        for column, metric in metrics.items():
            if not metric or not cells[column]:
                why = f"without {metric}" if metric else f"of {shown(key.metric)}, whose better direction is not known"
                grid.left_out[why] += 1
                continue
            (value,) = values.parse([cells[column]], line)
            place = f"{grid.source}, line {line}"
            if math.isnan(value):
                raise InputError(
                    f"{place}: {shown(cells[column])} is NaN. Write the worst value (0 or inf), or leave it empty."
                )
            scores = summary.values.setdefault(Place(key.algorithm, key.problem, key.budget, run), {})
            if scores.setdefault(metric, value) != value:
                raise InputError(
                    f"{place}: run {run} of {shown(key.algorithm)} on {shown(key.problem)} already has another "
                    f"{metric}. Keep one of the two; or say with --column which column tells them apart."
                )
            known = METRICS[metric].higher_is_better if metric in METRICS else False
            summary.higher_is_better[metric] = known if metric_of(metric) else None
    if not summary.values:
        raise InputError(
            f"{grid.source} has no value of a metric that moebench knows. Use the names {some(METRICS, 12)}; "
            f"or pass {option(grid, 'score', (long or list(wide))[0])} to take any."
        )
    return summary


def _metric_columns(layout: Layout) -> dict[int, str]:
    grid, metrics = layout.grid, dict[int, str]()
    for column in layout.columns("score"):
        name = metric_of(grid.name(column)) or (grid.name(column) if column in layout.given else "")
        if name in metrics.values():
            raise InputError(
                f"{grid.source} has several columns of {name}. Leave one out: {option(grid, 'ignore', column)}."
            )
        if name:
            metrics[column] = name
    unknown = [column for column in layout.columns("score") if column not in metrics]
    if unknown and not metrics:
        raise InputError(
            f"{grid.source}: {shown(grid.name(unknown[0]))} looks like a score, but of no metric that moebench knows. "
            f"Pass {option(grid, 'score', unknown[0])} if it is one; or choose the objectives with --objectives."
        )
    for column in unknown:
        layout.roles[column] = "ignore"
    return metrics
