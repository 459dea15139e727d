"""A table of text, and its forms for the terminal, Markdown and LaTeX. Users' text stays text in each."""

import re
import textwrap
import unicodedata
from dataclasses import dataclass, field, replace

from tabulate import tabulate

WIDTH = 100
_WIDEST_LABEL = 30
_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": r"\textasciigrave{}",
    "±": r"$\pm$",
    "−": "$-$",
    "†": r"\dag{}",
    "×": r"$\times$",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau "
    "upsilon phi chi psi omega"
)
_LATEX |= {chr(0x3B1 + i): f"$\\{name}$" if name != "o" else "o" for i, name in enumerate(_GREEK.split())}
_LATEX |= {c: "$" + _LATEX[c.lower()][1:].title() for c in "ΓΔΘΛΞΠΣΥΦΨΩ"}
_LATEX |= {"µ": r"$\mu$", "≤": r"$\leq$", "≥": r"$\geq$", "∞": r"$\infty$", '"': r"\texttt{\char34}"}
# What an article's page holds in \scriptsize: characters across, and lines below a caption. Longer cells wrap.
_PAGE_WIDTH, _PAGE_LINES, _LATEX_CELL = 86, 44, 26


@dataclass(frozen=True)
class Entry:
    """A cell's text; `strong` marks the best, and `sign` follows the text."""

    text: str
    strong: bool = False
    sign: str = ""


@dataclass
class Sheet:
    """The first `labels` columns name the rows. `totals` are rows below a rule."""

    title: str
    header: list[str]
    rows: list[list[str | Entry]]
    totals: list[list[str | Entry]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    labels: int = 1

    def entries(self) -> list[list[Entry]]:
        """The rows and then the totals, with every cell as an Entry."""
        return [[cell if isinstance(cell, Entry) else Entry(cell) for cell in row] for row in self.rows + self.totals]


def render(sheet: Sheet, form: str) -> str:
    """The sheet as "text", "markdown" or "latex"."""
    return {"text": as_text, "markdown": as_markdown, "latex": as_latex}[form](sheet)


def as_text(sheet: Sheet) -> str:
    """At most 100 columns wide: a wider table is cut into blocks, each with the row labels."""
    layouts = [_text_layout(sheet, plus_minus) for plus_minus in (" ± ", "±")]
    header, body, blocks = min(layouts, key=lambda layout: len(layout[2]))  # tight only if that saves a block
    parts = [_wrapped(sheet.title, WIDTH)] if sheet.title else []
    for block in blocks:
        cut = [[row[i] for i in block] for row in body]
        lines = tabulate(cut, [header[i] for i in block], "simple", disable_numparse=True).split("\n")
        if sheet.totals:
            height = sum(max(text.count("\n") for text in row) + 1 for row in cut[len(sheet.rows) :])
            lines.insert(len(lines) - height, lines[max(header[i].count("\n") for i in block) + 1])
        parts.append("\n".join(line.rstrip() for line in lines))
    if sheet.notes:
        parts.append("\n".join(_wrapped(note, WIDTH) for note in sheet.notes))
    return "\n\n".join(parts)


def _text_layout(sheet: Sheet, plus_minus: str) -> tuple[list[str], list[list[str]], list[list[int]]]:
    """The wrapped header and cells, and the columns of each block."""
    body = [[" ".join(filter(None, (e.text + "*" * e.strong, e.sign))) for e in row] for row in sheet.entries()]
    for row in body:
        row[: sheet.labels] = [_wrapped(text, _WIDEST_LABEL) for text in row[: sheet.labels]]
        row[sheet.labels :] = [_wrapped(text.replace(" ± ", plus_minus), 64) for text in row[sheet.labels :]]
    filled = [
        max((len(line) for row in body for line in row[i].split("\n")), default=0) for i in range(len(sheet.header))
    ]
    header = [_wrapped(text, max(width, 20)) for text, width in zip(sheet.header, filled)]
    widths = [max(width, *(len(line) + 2 for line in text.split("\n"))) + 2 for text, width in zip(header, filled)]
    return header, body, _blocks(widths, sheet.labels, WIDTH + 2)  # the last column has no gap after it


def as_markdown(sheet: Sheet) -> str:
    """A pipe table, with the best in bold."""

    def cell(entry: Entry) -> str:
        text = markdown_text(entry.text)
        return f"{f'**{text}**' if entry.strong else text} {entry.sign}".rstrip()

    rows = [[markdown_text(text) for text in sheet.header], ["---"] * len(sheet.header)]
    rows += [[cell(entry) for entry in row] for row in sheet.entries()]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    title = [f"**{markdown_text(sheet.title)}**"] if sheet.title else []
    return "\n\n".join([*title, table, *map(markdown_text, sheet.notes)])


def as_latex(sheet: Sheet) -> str:
    """Floats that need only booktabs. A wide or long table is cut into parts that fit an article's page."""
    sheet = min(sheet, _stacked(sheet), key=lambda form: len(_latex_blocks(form)))
    entries, floats = sheet.entries(), list[str]()
    for block in _latex_blocks(sheet):
        for page in _pages([[row[i] for i in block] for row in entries], len(sheet.rows)):
            rows = []
            for number in page:
                cells = (_latex_cell(entries[number][i], is_label=i < sheet.labels) for i in block)
                rows += [r"\midrule"] * (number == len(sheet.rows)) + [" & ".join(cells) + r" \\"]
            caption = f"{sheet.title}, continued." if floats else " ".join([f"{sheet.title}.", *sheet.notes])
            lines = [
                r"\begin{table}[htbp]",
                r"\centering",
                rf"\caption{{{latex_text(caption)}}}",
                r"\smallskip\scriptsize\setlength{\tabcolsep}{4pt}",
                rf"\begin{{tabular}}{{{'l' * len(block)}}}",
                r"\toprule",
                " & ".join(_latex_cell(Entry(sheet.header[i]), is_label=True) for i in block) + r" \\",
                r"\midrule",
                *rows,
                r"\bottomrule",
                r"\end{tabular}",
                r"\end{table}",
            ]
            floats.append("\n".join(lines))
    return "% Needs \\usepackage{booktabs}\n" + "\n\n".join(floats)


def _stacked(sheet: Sheet) -> Sheet:
    """The sheet with each deviation below its mean, which halves its width."""
    rows: list[list[str | Entry]] = []
    for row in sheet.entries()[: len(sheet.rows)]:
        parts = [e.text.partition(" ± ") if i >= sheet.labels else (e.text, "", "") for i, e in enumerate(row)]
        rows.append([replace(entry, text=part[0]) for entry, part in zip(row, parts)])
        if any(part[1] for part in parts):
            rows.append([Entry(f"± {part[2]}" if part[1] else "", entry.strong) for entry, part in zip(row, parts)])
    return replace(sheet, rows=rows)


def _latex_blocks(sheet: Sheet) -> list[list[int]]:
    rows = [[Entry(text) for text in sheet.header], *sheet.entries()]
    widths = [max(len(e.text) + bool(e.sign) + e.strong for e in column) for column in zip(*rows)]
    return _blocks([min(width, _LATEX_CELL) + 2 for width in widths], sheet.labels, _PAGE_WIDTH)


def _latex_cell(entry: Entry, *, is_label: bool) -> str:
    # LaTeX would let a long word run over the next column.
    wraps = len(entry.text) > _LATEX_CELL
    pieces = re.findall(r"(?s).*?\S{16}(?=\S)|.+", entry.text) if wraps else [entry.text]
    text = r"\allowbreak{}".join(map(latex_text, pieces))
    if not is_label:
        text = re.sub(r"(?<=\d)e([+-])0?(\d+)", lambda m: f"e{'$-$' * (m[1] == '-')}{m[2]}", text)
    text = (rf"\textbf{{{text}}}" if entry.strong and text else text) + (
        rf"\,$^{{{entry.sign}}}$" if entry.sign else ""
    )
    return rf"\parbox[t]{{3.2cm}}{{\raggedright {text}\strut}}" if wraps else text


def _blocks(widths: list[int], labels: int, most: int) -> list[list[int]]:
    """The columns of each part of a wide table. Every part has the row labels."""
    blocks = [list(range(labels))]
    for column in range(labels, len(widths)):
        if len(blocks[-1]) > labels and sum(widths[i] for i in [*blocks[-1], column]) > most:
            blocks.append(list(range(labels)))
        blocks[-1].append(column)
    return blocks


def _pages(rows: list[list[Entry]], first_total: int) -> list[list[int]]:
    """The rows of each part of a long table. Totals, and rows without a label, stay with the row above."""
    pages: list[list[int]] = [[]]
    lines = 0
    for number, row in enumerate(rows):
        if lines >= _PAGE_LINES and row[0].text and number < first_total:
            pages.append([])
            lines = 0
        pages[-1].append(number)
        lines += 1 + max(len(entry.text) - 1 for entry in row) // _LATEX_CELL
    return pages


def markdown_text(text: str) -> str:
    """`text` with nothing that Markdown or the HTML inside it would act on."""
    escaped = re.sub(r"([\\`*_\[\]|$~]|^[#>+-](?=[ #]))", r"\\\1", " ".join(text.split("\n")))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    """`text` with nothing that LaTeX would act on."""
    return "".join(_LATEX.get(c, c) for c in unicodedata.normalize("NFC", text)).replace("--", "-{}-")


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False)
