"""Stand-ins for jMetal's files of reference fronts, by problem name and number of objectives.

jMetal's GD and IGD shrink with the root of the number of rows, repeats included, so each stand-in has its
original's size. Most originals are the images of a grid of positions, and so are these.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from moebench.arrays import Floats
from moebench.kernels.dominance import non_dominated
from moebench.suites.fronts import shapes, wfg_shapes

Makers: TypeAlias = dict[tuple[str, int], Callable[[], Floats]]

_THOUSANDTHS = np.arange(1001) / 1000
_HUNDREDTHS = np.arange(100) / 100


def _zdt6_of_2009() -> Floats:
    return shapes.plotted(shapes.concave, 1 - np.exp(-4 * _THOUSANDTHS) * np.sin(6 * np.pi * _THOUSANDTHS) ** 6)


def _plane(x: Floats) -> Floats:
    return shapes.nested(x, 1 - x) / 2


def _part_of_curve(steps: int, kept: int, repeats: int = 1) -> Floats:
    inner = np.random.RandomState(0).choice(np.arange(1, steps - 1), kept - 2, replace=False)
    return np.repeat(shapes.on_curve(np.sort([0, *inner, steps - 1]) / steps, 3), repeats, axis=0)


OF_2009: Makers = {
    ("zdt1", 2): lambda: shapes.plotted(shapes.convex, _THOUSANDTHS),
    ("zdt2", 2): lambda: shapes.plotted(shapes.concave, _THOUSANDTHS),
    ("zdt3", 2): lambda: non_dominated(shapes.plotted(shapes.wavy, _THOUSANDTHS)),
    ("zdt4", 2): lambda: shapes.plotted(shapes.convex, _THOUSANDTHS),
    ("zdt6", 2): _zdt6_of_2009,
    ("dtlz1", 3): lambda: _plane(shapes.grid(_HUNDREDTHS, 2)),
    ("dtlz2", 3): lambda: shapes.on_sphere(shapes.grid(_HUNDREDTHS, 2)),
    ("dtlz3", 3): lambda: shapes.on_sphere(shapes.grid(np.linspace(0, 0.99, 63), 2)),
    ("dtlz4", 3): lambda: shapes.on_sphere(shapes.grid(np.append(0, np.arange(938, 1000) / 1000), 2) ** 100),
    ("dtlz5", 3): partial(_part_of_curve, 500, 333, 500),
    ("dtlz6", 3): partial(_part_of_curve, 200, 140, 200),
}


def _graph(f2: Callable[[Floats], Floats], pieces: shapes.Pieces = shapes.WHOLE, rows: int = 1000) -> Floats:
    return shapes.plotted(f2, shapes.spread_over(pieces, rows))


def _line_of(rows: int) -> Floats:
    return np.linspace(0, 1, rows)[:, None]


def _resized(front: Floats, rows: int) -> Floats:
    """Evenly chosen rows, the first and the last among them."""
    return np.asarray(front[np.linspace(0, len(front) - 1, rows).round().astype(int)])


def _uf6() -> Floats:
    """As in the file of the CEC 2009 competition, the lone point fills a third of the rows."""
    f1 = np.concatenate([np.zeros(333), np.linspace(0.25, 0.5, 333), np.linspace(0.75, 1, 334)])
    return shapes.plotted(shapes.linear, f1)


def _uf9() -> Floats:
    x1, x2 = np.meshgrid(shapes.spread_over(((0, 0.25), (0.75, 1)), 100), np.linspace(0, 1, 100))
    return 2 * _plane(np.column_stack([x2.ravel(), x1.ravel()]))


def _wfg(number: int, objectives: int, rows: int) -> Floats:
    if objectives == 2:
        x = _line_of(10_001 if number == 2 else rows)
    else:
        x = shapes.grid(_HUNDREDTHS if rows < 10_000 else np.linspace(0, 1, 101), 2)
        x = x[(x[:, 0] > 0) | (x[:, 1] == 0) | (rows == len(x))]  # x1 = 0 is one point
    if number == 1:
        shape = wfg_shapes.convex_image(wfg_shapes.mixed_shape, x)
    elif number == 2:
        shape = non_dominated(wfg_shapes.convex_image(wfg_shapes.disconnected_shape, x))
    else:
        shape = wfg_shapes.line(rows, objectives) if number == 3 else shapes.on_sphere(1 - x)
    return _resized(shape, rows) * wfg_shapes.scales(objectives)


_WFG_ROWS = {
    2: (1113, 119, 796, 1326, 837, 426, 2494, 527, 2600),
    3: (2000, 2801, 100, 9898, 9901, 9901, 9716, 10_009, 10_201),
}
OF_VERSION_6: Makers = {
    ("zdt1", 2): OF_2009["zdt1", 2],
    ("zdt3", 2): partial(_graph, shapes.wavy, shapes.ZDT3_PIECES),
    ("zdt6", 2): partial(_graph, shapes.concave, shapes.ZDT6_PIECES),
    **{(name, 2): partial(_graph, shapes.convex) for name in ("zdt4", "uf1", "uf2", "uf3")},
    **{(name, 2): partial(_graph, shapes.concave) for name in ("zdt2", "uf4")},
    ("uf5", 2): partial(_graph, shapes.linear, rows=21),
    ("uf6", 2): _uf6,
    ("uf7", 2): partial(_graph, shapes.linear),
    **{(name, 3): lambda: shapes.on_sphere(shapes.grid(np.linspace(0, 1, 100), 2)) for name in ("uf8", "uf10")},
    ("uf9", 3): _uf9,
    ("dtlz1", 2): lambda: _plane(_line_of(1000)),
    **{(name, 2): lambda: shapes.on_sphere(_line_of(1000)) for name in ("dtlz2", "dtlz3", "dtlz4")},
    **{(name, 2): lambda: shapes.on_sphere(_line_of(200)) for name in ("dtlz5", "dtlz6")},
    ("dtlz7", 2): lambda: shapes.on_patches(shapes.spread_over(shapes.DTLZ7_PIECES, 2000)[:, None]),
    ("dtlz1", 3): lambda: np.unique(OF_2009["dtlz1", 3](), axis=0),
    ("dtlz2", 3): OF_2009["dtlz2", 3],
    ("dtlz3", 3): lambda: _resized(OF_2009["dtlz3", 3](), 4000),
    ("dtlz4", 3): lambda: _resized(OF_2009["dtlz4", 3](), 4000),
    ("dtlz5", 3): partial(_part_of_curve, 500, 333),
    ("dtlz6", 3): partial(_part_of_curve, 200, 140),
    ("dtlz7", 3): lambda: non_dominated(shapes.on_patches(shapes.grid(np.arange(51) / 50, 2))),
    **{
        (f"wfg{number}", objectives): partial(_wfg, number, objectives, rows)
        for objectives, sizes in _WFG_ROWS.items()
        for number, rows in enumerate(sizes, 1)
    },
}
