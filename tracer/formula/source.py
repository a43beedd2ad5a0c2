"""Typed or pasted text, brought to one plain spelling. Each character remembers its column."""

import re
import unicodedata
from collections.abc import Callable

from tracer.core.errors import InputError
from tracer.core.text import printable

MAX_LENGTH = 10_000

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣⁿᵗʸᶻ"
FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_CHARACTERS = {
    **dict.fromkeys("−–—‒‐‑―﹣", "-"),
    **dict.fromkeys("×·⋅∙∗•✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("∣│", "|"),
    **dict.fromkeys("ˆ∧", "^"),
    **dict(zip("хеосрауіѕкт", "xeocpayiskt", strict=True)),  # Cyrillic look-alikes
    **{fraction: fraction for fraction in FRACTIONS},
    "⌊": " floor(",
    "⌈": " ceil(",
    **dict.fromkeys("⌋⌉", ")"),
}

_LATEX = (
    (r"\$|\\[()\[\]]|\\(?:left|right|big+[lr]?|displaystyle)(?![a-z])", ""),
    (r"\\(?:[,;:! ]|q?quad)|~", " "),
    (r"\\(?:operatorname|mathrm|mathit|text)\s*\{\s*([a-z]+)\s*\}", r" \1 "),
    (r"\\(?:cdot|times|ast)", "*"),
    (r"\\div", "/"),
    (r"\\[lr]?vert", "|"),
    (r"\\l(floor|ceil)", r" \1("),
    (r"\\r(?:floor|ceil)", ")"),
    (r"\\([{}])", r"\1"),
    (r"\{,\}", "."),
    (r"\\[dt]frac", r"\\frac"),
    (r"\\frac\s*(\w)", r"\\frac{\1}"),
    (r"(\\frac\s*\{[^{}]*\})\s*(\w)", r"\1{\2}"),
    (r"\\sqrt\s*(?=\[)", r"\\root"),
    (r"\\sqrt\s*(\d)", r"\\sqrt{\1}"),
    (r"\\pi(?![a-z])", "π"),
    (r"\\?theta", "θ"),
    (r"\\(?!frac|root)(?=[a-z])", " "),
)
_CODE = (
    (r"(?<![a-z])(?:math|numpy|np|sympy|sp)\.(?=[a-z])", ""),
    (r"\.(?=[*/^])", ""),
    (r"\*\*", "^"),
    (r"==|:=", "="),
    (r"(?<=\S)\s?[;,.]\s*$", ""),
)


class FormulaError(InputError):
    """A formula that cannot be read. The message points at the column."""

    def __init__(self, cause: str, typed: str, column: int) -> None:
        first = max(0, column - 40)
        before, after = (
            printable(re.sub(r"\s", " ", part))
            for part in (typed[first:column], typed[column : column + 30])
        )
        pointer = f"\n  {before}{after}\n  {' ' * len(before)}^"
        super().__init__(f"Column {column + 1} of the formula: {cause}{pointer}", "formula")
        self.cause, self.column = cause, column + 1


class Source:
    def __init__(self, typed: str) -> None:
        if len(typed) > MAX_LENGTH:
            limit = f"the limit is {MAX_LENGTH:,}"
            raise InputError(f"The formula has {len(typed):,} characters; {limit}.", "formula")
        self.typed = self.text = typed
        self._columns = list(range(len(typed)))
        self.rewrite(f"[{_SUPERSCRIPTS}]+(?:[.·˙][⁰¹²³⁴⁵⁶⁷⁸⁹]+[ˣ]?)?", _raised)
        self.rewrite("[₀-₉]+", r"_{\g<0>}")
        self.rewrite(r"[^ -@\[-~]", lambda match: _plain(match[0]))
        for pattern, replacement in _LATEX + _CODE:
            self.rewrite(pattern, replacement)

    def rewrite(self, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> None:
        pieces: list[str] = []
        columns: list[int] = []
        done = 0
        for match in re.finditer(pattern, self.text):
            new = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
            pieces += [self.text[done : match.start()], new]
            columns += self._columns[done : match.start()]
            columns += [self._columns[match.start()]] * len(new)
            done = match.end()
        self.text = "".join(pieces) + self.text[done:]
        self._columns = columns + self._columns[done:]

    def error(self, cause: str, position: int) -> FormulaError:
        """An error at `position` in the plain text, shown in the text as typed."""
        inside = position < len(self._columns)
        return FormulaError(
            cause, self.typed, self._columns[position] if inside else len(self.typed)
        )


def _raised(match: re.Match[str]) -> str:
    return "^(" + re.sub("[·˙]", ".", match[0]) + ")"


def _plain(char: str) -> str:
    if char.isspace():
        return " "
    if unicodedata.category(char) == "Cf":  # zero-width marks, and Word's invisible operators
        return ""
    if char in _CHARACTERS:
        return _CHARACTERS[char]
    return "".join(_CHARACTERS.get(c, c) for c in unicodedata.normalize("NFKC", char).lower())
