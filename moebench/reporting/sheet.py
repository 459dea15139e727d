"""A table of text, and its forms for the terminal, Markdown and LaTeX. Users' text stays text in each."""

import re
import textwrap
import unicodedata
from dataclasses import dataclass, field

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
    "×": r"$\times$",
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau "
    "upsilon phi chi psi omega"
)
_LATEX |= {chr(0x3B1 + i): f"$\\{name}$" if name != "o" else "o" for i, name in enumerate(_GREEK.split())}
_LATEX |= {"Δ": r"$\Delta$", "Σ": r"$\Sigma$", "Ω": r"$\Omega$", "µ": r"$\mu$"}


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
    body = [[" ".join(filter(None, (e.text + "*" * e.strong, e.sign))) for e in row] for row in sheet.entries()]
    body = [[_wrapped(text, _WIDEST_LABEL if i < sheet.labels else 64) for i, text in enumerate(row)] for row in body]
    filled = [
        max((len(line) for row in body for line in row[i].split("\n")), default=0) for i in range(len(sheet.header))
    ]
    header = [_wrapped(text, max(width, 20)) for text, width in zip(sheet.header, filled)]
    widths = [max(width, *(len(line) + 2 for line in text.split("\n"))) + 2 for text, width in zip(header, filled)]
    blocks = [list(range(sheet.labels))]
    for column in range(sheet.labels, len(header)):
        if len(blocks[-1]) > sheet.labels and sum(widths[i] for i in [*blocks[-1], column]) - 2 > WIDTH:
            blocks.append(list(range(sheet.labels)))
        blocks[-1].append(column)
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
    """A float that needs only booktabs. A wide table is cut into blocks that fit an article's text width."""

    def cell(entry: Entry) -> str:
        text = re.sub(r"(?<=\d)e([+-])0?(\d+)", lambda m: f"e{'$-$' * (m[1] == '-')}{m[2]}", latex_text(entry.text))
        return (rf"\textbf{{{text}}}" if entry.strong else text) + (rf"\,$^{{{entry.sign}}}$" if entry.sign else "")

    entries = sheet.entries()
    widths = [
        min(max(len(text), *(len(row[i].text) + 2 for row in entries)), 26) + 2 for i, text in enumerate(sheet.header)
    ]
    blocks = [list(range(sheet.labels))]
    for column in range(sheet.labels, len(widths)):
        if len(blocks[-1]) > sheet.labels and sum(widths[i] for i in [*blocks[-1], column]) > 92:
            blocks.append(list(range(sheet.labels)))
        blocks[-1].append(column)
    floats = []
    for block in blocks:
        long = [max(len(sheet.header[i]), *(len(row[i].text) for row in entries)) > 26 for i in block]
        columns = "".join("p{3.2cm}" if wraps else "l" for wraps in long)
        rows = [
            " & ".join(cell(row[i]) if i >= sheet.labels else latex_text(row[i].text) for i in block) + r" \\"
            for row in entries
        ]
        if sheet.totals:
            rows.insert(len(sheet.rows), r"\midrule")
        caption = " ".join([f"{sheet.title}.", *sheet.notes]) if block is blocks[0] else f"{sheet.title}, continued."
        header = " & ".join(latex_text(sheet.header[i]) for i in block) + r" \\"
        lines = [
            r"\begin{table}[htbp]",
            r"\centering",
            rf"\caption{{{latex_text(caption)}}}",
            r"\smallskip\scriptsize\setlength{\tabcolsep}{4pt}",
        ]
        lines += [
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            header,
            r"\midrule",
            *rows,
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
        floats.append("\n".join(lines))
    return "% Needs \\usepackage{booktabs}\n" + "\n\n".join(floats)


def markdown_text(text: str) -> str:
    """`text` with nothing that Markdown or the HTML inside it would act on."""
    escaped = re.sub(r"([\\`*_\[\]|$~]|^[#>+-](?=[ #]))", r"\\\1", " ".join(text.split("\n")))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    """`text` with nothing that LaTeX would act on."""
    return "".join(_LATEX.get(c, c) for c in unicodedata.normalize("NFC", text)).replace("--", "-{}-")


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_on_hyphens=False)
