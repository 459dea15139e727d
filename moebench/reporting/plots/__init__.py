"""The pictures: one module a kind, each with `draw(selection, metrics)`. They need no display."""

import io
import logging
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from moebench.analysis.selection import Selection
from moebench.errors import InputError
from moebench.reporting.plots import box, cd, convergence, eaf, ecdf, front, style

_KINDS = {"front": front, "convergence": convergence, "box": box, "cd": cd, "eaf": eaf, "ecdf": ecdf}
# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def draw(selection: Selection, kind: str, metrics: Sequence[str] = ()) -> Figure:
    """One kind of picture. Without `metrics`, the kind chooses."""
    if selection.results.experiment.imported_scores and kind not in ("box", "cd"):
        raise style.Unsuitable(f"imported scores have no fronts, which a {kind} plot needs. Use --kind box or cd.")
    with style.applied(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # `encode` tells of these
        figure: Figure = _KINDS[kind].draw(selection, list(dict.fromkeys(map(selection.results.metric, metrics))))
    return figure


def encode(figure: Figure, form: str, dpi: int = 200) -> bytes:
    """The figure as "png", "svg" or "pdf"."""
    file = io.BytesIO()
    with style.applied(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        figure.savefig(file, format=form, dpi=dpi, metadata=_METADATA[form])
    texts = (str(warning.message) for warning in caught)
    missing = "the plots' font lacks some characters of a label, and shows boxes for them. Change the label."
    for text in dict.fromkeys(missing if text.startswith("Glyph") else text for text in texts):
        logging.getLogger(__name__).warning("Warning: %s", text)
    return file.getvalue()


def save(selection: Selection, kind: str, path: Path, metrics: Sequence[str] = (), dpi: int = 200) -> None:
    """Draw into a file, in the format that its ending names."""
    form = path.suffix.lower().removeprefix(".")
    if form not in _METADATA:
        raise InputError(f"--out {path}: the ending chooses the format. End the name in .png, .svg or .pdf.")
    content = encode(draw(selection, kind, metrics), form, dpi)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
