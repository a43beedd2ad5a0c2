"""Writes a report as LaTeX that can be pasted into any document.

It needs no packages, except graphicx for figures.
"""

import re
import unicodedata
from collections.abc import Sequence

from tracer.core import notation
from tracer.core.ascii_fallback import ascii_cell, ascii_only, shown
from tracer.core.explanation.lines import Line, Style, depth_of
from tracer.core.text import printable
from tracer.report.document import (
    Block,
    Explanation,
    Heading,
    Illustration,
    Listing,
    Paragraph,
    Table,
    TableEntry,
)

_ROWS_A_PAGE = 40
_CHARACTERS_A_LINE = 80  # at \footnotesize, in the article class
_MATH = dict(
    zip(
        "−·×≤≥≠≈←→±∓∞πΔεθ√′″<>|\\~✓✗",
        r"""- \cdot \times \le \ge \ne \approx \gets \to \pm \mp \infty \pi \Delta \varepsilon
        \theta \surd {}' {}'' < > | \backslash \sim \surd \times""".split(),  # noqa: SIM905
        strict=True,
    )
)
_ESCAPES = {
    **{char: f"${command}$" for char, command in _MATH.items()},
    **{char: "\\" + char for char in "#$%&_"},
    "{": r"$\{$",
    "}": r"$\}$",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "^": r"\^{}",
    "‴": "${}'''$",
    "–": "--",
    "…": r"\dots{}",
    "½": r"$\frac12$",
    "¾": r"$\frac34$",
}
_PIECES = re.compile("(?P<raised>[⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+)|(?P<lowered>[₀-₉₊₋ⱼₖₙ]+)|--+|.", re.DOTALL)
_PREAMBLE = r"""\documentclass{article}
\usepackage{graphicx}
\setlength{\oddsidemargin}{-0.5cm}\setlength{\textwidth}{17cm}
\setlength{\topmargin}{-2cm}\setlength{\textheight}{23.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{0.7em}
\begin{document}"""


def render(blocks: Sequence[Block], whole_document: bool) -> str:
    """The blocks as LaTeX. With `whole_document`, it has a preamble and compiles by itself."""
    parts = [part for block in blocks if (part := _block(block))]
    if any(isinstance(block, Table) and block.ruled for block in blocks):
        # A problem stays on the page of its blank table.
        parts = [r"\filbreak" * part.startswith(r"\subsection") + part for part in parts]
    return "\n\n".join([_PREAMBLE, *parts, r"\end{document}"] if whole_document else parts) + "\n"


def escape(text: str) -> str:
    """`text` as LaTeX, with special characters escaped and mathematical symbols typeset."""

    def piece(match: re.Match[str]) -> str:
        if match.lastgroup:
            script = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
            return f"${{}}{'^' if match.lastgroup == 'raised' else '_'}{{{script}}}$"
        if match[0].startswith("--"):  # LaTeX would join the hyphens into a dash
            return "{}".join(match[0])
        return _ESCAPES.get(match[0]) or _ESCAPES.get(plain := ascii_cell(match[0]), plain)

    # A dot between phrases would read as a product.
    return _PIECES.sub(piece, printable(text).replace(" · ", "; "))


def lost_letters(blocks: Sequence[Block]) -> str:
    """The letters in headings and paragraphs that `escape` can only write as a question mark."""
    texts = (b.text for b in blocks if isinstance(b, Heading | Paragraph))
    letters = dict.fromkeys(char for text in texts for char in text if char.isalpha())
    return "".join(char for char in letters if escape(char) == "?")


def _block(block: Block) -> str:
    """One block as LaTeX. A plot drawn in text is left out, and a large table is split."""
    match block:
        case Explanation():
            lines = "\\\\\n".join(map(_line, block.lines))
            return f"{{\\raggedright\\lineskiplimit=3pt\\lineskip=3pt\n{lines}\\par}}"
        case Heading():
            command = "section" if block.level == 1 else "subsection"
            title = escape(" ".join(block.text.split()))
            return (r"\newpage" if block.new_page else "") + f"\\{command}*{{{title}}}"
        case Paragraph():
            said = filter(str.strip, escape(block.text[block.replaces :]).split("\n"))
            text = (f"${block.latex}$" if block.latex else "") + "\\\\\n".join(said)
            return f"\\begin{{quote}}\n{text}\n\\end{{quote}}" if block.quoted else text
        case Illustration():
            return f"\\begin{{center}}\\includegraphics[scale=0.85]{{{block.link}}}\\end{{center}}"
        case Listing() if block.is_plot:
            return ""
        case Listing():
            with ascii_only(True):
                return "\n".join([r"\begin{verbatim}", *map(shown, block.lines), r"\end{verbatim}"])
    pages = range(0, max(len(block.rows), 1), _ROWS_A_PAGE)
    groups = _column_groups(block)
    return "\n\n".join(_tabular(block, i, group) for i in pages for group in groups)


def _line(line: Line) -> str:
    indent = r"\hspace*{1em}" * depth_of(line)
    if line.style is Style.HEADING:
        return f"\\textbf{{{escape(line.text)}}}"
    if line.working is None:
        return indent + escape(str(line))
    name, *parts = (part.latex for part in line.working.parts)
    signs = [r"\gets" if line.working.is_carried else "=", *"=" * len(parts)]
    # Each part is a formula of its own, so that a long line can break between them.
    rest = (f"$\\displaystyle{{}}{sign} {part}$" for sign, part in zip(signs, parts, strict=False))
    return f"{indent}${name}$" + r"\allowbreak".join(["", *rest])


def _column_groups(table: Table) -> list[list[int]]:
    """Splits the column indices into groups that fit on a page. Each repeats the first column."""
    texts = [table.headings, *([cell.text for cell in row] for row in table.rows)]
    sizes = [max(map(len, column)) + 2 for column in zip(*texts, strict=True)]
    groups = [[0]]
    for column in range(1, len(sizes)):
        if not table.ruled and sum(sizes[i] for i in (*groups[-1], column)) > _CHARACTERS_A_LINE:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _tabular(table: Table, first: int, group: list[int]) -> str:
    """One part of a table: the columns in `group`, and one page of rows starting at `first`."""
    if table.ruled:
        width = min(2.2, 15 / (len(group) - 1) - 0.25)
        columns = "|c|" + f"p{{{width:.2f}cm}}|" * (len(group) - 1)
        end, size = r" \\ \hline", r"\renewcommand{\arraystretch}{1.9}"
    else:
        columns = "".join("r" if table.is_numeric(i) else "l" for i in group)
        end, size = r" \\", r"\footnotesize"
    rows = table.rows[first : first + _ROWS_A_PAGE]
    body = [" & ".join(_cell(row[i]) for i in group) + end for row in rows]
    opening = f"{{{size}\\setlength{{\\tabcolsep}}{{3pt}}\\begin{{tabular}}{{{columns}}}"
    heading = " & ".join(escape(table.headings[i]) for i in group) + r" \\ \hline"
    closing = r"\end{tabular}}" if table.ruled else r"\hline\end{tabular}}"
    lines = [r"\begin{flushleft}", opening, r"\hline", heading, *body, closing, r"\end{flushleft}"]
    return "\n".join(lines)


def _cell(cell: TableEntry) -> str:
    if cell.value is None:
        return escape(cell.text)
    return f"${notation.number(cell.text).latex}$"
