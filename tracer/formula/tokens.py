"""Splits plain text into tokens: names run together, decimal commas, and the bars of |x|."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from tracer.core.errors import nearest
from tracer.core.text import quoted
from tracer.formula.names import CONSTANTS, FUNCTIONS, SEVERAL_ARGUMENTS
from tracer.formula.source import FRACTIONS, Source

MAX_DEPTH = 100
SINGLE_QUOTES = (
    "single quotes are the cause. On Windows, cmd passes them on and drops any ^ between them. "
    'Use double quotes, as in "x^2 - 1".'
)

_LETTER = rf"[^\W\d_{FRACTIONS}]"
_DECLARATION = re.compile(
    rf"""\s*(?:
        def\s+\w+\s*\(\s*(?P<def>{_LETTER})\s*\)\s*:\s*return
      | (?:\w+\s*=\s*)?(?:lambda\s+(?P<lambda>{_LETTER})\s*:|@\s*\(\s*(?P<matlab>{_LETTER})\s*\))
      | (?P<name>{_LETTER}(?:_?\{{?\d+\}}?)?|func?)\s*\(\s*(?P<argument>{_LETTER})\s*\)\s*=
      | (?P<value>[yf])\s*=
    )""",
    re.VERBOSE,
)
_NAMES = "|".join(sorted({*FUNCTIONS, *CONSTANTS} - {"log2", "log10"}, key=len, reverse=True))
_TOKEN = re.compile(
    rf"""(?P<NUMBER>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[{FRACTIONS}])
       | (?P<FRAC>\\frac) | (?P<ROOT>\\root)
       | (?P<BASED>log(?:_(?:[0-9]+(?:\.[0-9]+)?|e)|[0-9]+(?=\s*\()|(?:2|10)(?=\s+[a-z|])))
       | (?P<NAME>{_NAMES}|[π√∛]) | (?P<VARIABLE>{_LETTER})
       | (?P<ADD>[-+]) | (?P<MULTIPLY>[*/:]) | (?P<POWER>\^) | (?P<EQUALS>=) | (?P<SUB>_)
       | (?P<OPEN>[(\[{{]) | (?P<CLOSE>[)\]}}]) | (?P<BAR>\|) | (?P<COMMA>[,;]) | (?P<OTHER>\S)""",
    re.VERBOSE,
)
_SYMBOLS = {"π": "pi", "√": "sqrt", "∛": "cbrt"}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|"}
_OPERAND_ENDS = {"NUMBER", "VARIABLE", "CONSTANT", "CLOSE", "BAR_CLOSE"}


class Word(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


@dataclass
class _Group:
    """An open bracket, and the places of the separators directly inside it."""

    opener: Word
    owner: str  # the function that it follows, or "list"
    commas: list[int] = field(default_factory=list)


def tokenize(source: Source) -> tuple[list[Word], str]:
    """The tokens of the formula, and the letter of its variable."""
    if source.text.strip().startswith("'") or source.text.strip().endswith("'"):
        raise source.error(SINGLE_QUOTES, source.text.index("'"))
    declared, start = _declaration(source)
    words = [word for m in _TOKEN.finditer(source.text, start) for word in _words(m, declared)]
    variable = _variable(source, words, declared)
    for word in words:
        if word.text == "'" and not re.match(r"[\w)]", source.text[word.start - 1]):  # no prime
            raise source.error(SINGLE_QUOTES, word.start)
        if word.kind == "OTHER":
            raise source.error(f"unexpected character {quoted(word.text)}.", word.start)
    return _pair_brackets(source, words), variable


def _declaration(source: Source) -> tuple[str | None, int]:
    """The variable named by a leading `f(x) =` or its like, and where the formula begins."""
    match = _DECLARATION.match(source.text)
    if not match:
        return None, 0
    name = match["value"] or match["name"]
    rest = _TOKEN.finditer(source.text, match.end())
    if name == match["argument"] is not None or any(m["VARIABLE"] == name for m in rest if name):
        return None, 0  # an equation, such as y = cos y
    return match["def"] or match["lambda"] or match["matlab"] or match["argument"], match.end()


def _words(match: re.Match[str], declared: str | None) -> list[Word]:
    kind, text, (start, end) = str(match.lastgroup), match[0], match.span()
    if kind == "BASED":
        base = text[3:].lstrip("_")
        parts = [("FUNCTION", "log"), ("SUB", "_"), ("CONSTANT" if base == "e" else "NUMBER", base)]
        return [Word(kind, text, start, end) for kind, text in parts]
    if kind == "NAME":
        text = _SYMBOLS.get(text, text)
        if text in FUNCTIONS:
            kind, text = "FUNCTION", FUNCTIONS[text]
        else:
            kind = "VARIABLE" if text == declared else "CONSTANT"
    if text in FRACTIONS:
        text = repr(unicodedata.numeric(text))
    return [Word(kind, text, start, end)]


def _variable(source: Source, words: list[Word], declared: str | None) -> str:
    letters = [word for word in words if word.kind == "VARIABLE"]
    used = [word.text for word in letters]
    variable = declared or ("x" if "x" in used or not used else max(used, key=used.count))
    strangers = [word for word in letters if word.text != variable]
    # "sine(x)" would otherwise be read as sin(e·x).
    strangers += [
        second
        for first, second, third in zip(words, words[1:], words[2:], strict=False)
        if (first.kind, second.text, third.kind) == ("FUNCTION", "e", "OPEN")
        and first.end == second.start
    ]
    if not strangers:
        return variable
    at = strangers[0].start
    run = next(m for m in re.finditer(f"{_LETTER}+", source.text) if m.end() > at)
    guess = nearest(run[0], [*FUNCTIONS, "pi"]) if len(run[0]) > 1 else None
    if guess:
        raise source.error(f"unknown name {quoted(run[0])}. Did you mean {guess}?", run.start())
    cause = f"unknown name {quoted(run[0])}. A formula has one variable, here {variable}; "
    raise source.error(cause + "put numbers in the place of other letters.", run.start())


def _pair_brackets(source: Source, words: list[Word]) -> list[Word]:
    """Matches brackets and bars, and tells separators from decimal commas."""
    is_list = _is_list(words)
    spaces_separate = is_list and all(word.kind != "COMMA" for word in words)
    out: list[Word] = []
    stack = [_Group(Word("OPEN", "", 0, 0), "")]
    decimal: set[int] = set()
    for word in words:
        top = stack[-1]
        if spaces_separate and top.owner == "list" and _begins_entry(source, out, word):
            out.append(Word("COMMA", " ", word.start, word.start))
        if word.kind == "BAR":
            closes = top.opener.text == "|" and out[-1].kind in _OPERAND_ENDS
            word = word._replace(kind="BAR_CLOSE" if closes else "BAR_OPEN")
        if word.kind in ("OPEN", "BAR_OPEN"):
            owner = out[-1].text if out and word.kind == "OPEN" else ""
            stack.append(_Group(word, "list" if is_list and not out else owner))
            if len(stack) > MAX_DEPTH + 1:
                raise source.error(f"nested too deep; the limit is {MAX_DEPTH}.", word.start)
        elif word.kind in ("CLOSE", "BAR_CLOSE"):
            if len(stack) == 1:
                raise source.error(f"unexpected '{word.text}': it closes no bracket.", word.start)
            if word.text != _CLOSERS[top.opener.text]:
                raise _unclosed(source, top)
            decimal |= _decimal_commas(source, stack.pop(), out)
        elif word.kind == "COMMA":
            top.commas.append(len(out))
        out.append(word)
    if len(stack) > 1:
        raise _unclosed(source, stack[-1])
    decimal |= _decimal_commas(source, stack[0], out)
    if is_list:
        out[0], out[-1] = out[0]._replace(kind="LIST_OPEN"), out[-1]._replace(kind="LIST_CLOSE")
    return _join_decimals(source, out, decimal)


def _unclosed(source: Source, group: _Group) -> Exception:
    text = group.opener.text
    cause = f"this '{text}' is never closed. Add the closing bracket, '{_CLOSERS[text]}'."
    return source.error(cause, group.opener.start)


def _is_list(words: list[Word]) -> bool:
    square = [i for i, word in enumerate(words) if word.text in "[]"]
    return square == [0, len(words) - 1] and all(word.kind != "VARIABLE" for word in words)


def _begins_entry(source: Source, out: list[Word], word: Word) -> bool:
    """Whether a space before `word` separates entries, as in MATLAB's [1 2 -8]."""
    spaced = out[-1].kind in _OPERAND_ENDS and out[-1].end < word.start
    if word.kind == "ADD":
        return spaced and source.text[word.end] != " "
    return spaced and word.kind in ("NUMBER", "CONSTANT", "FUNCTION")


def _decimal_commas(source: Source, group: _Group, out: list[Word]) -> set[int]:
    """Those of a group's commas that are decimal commas."""
    text = source.text
    tight = {i for i in group.commas if re.match(r"\d,\d", text[out[i].start - 1 :][:3])}
    takes_several = group.owner in SEVERAL_ARGUMENTS or group.owner == "list"
    if not tight or not takes_several or any(out[i].text == ";" for i in group.commas):
        return tight
    if group.owner == "list":
        if not any(text[out[i].end] == " " for i in group.commas):
            return set()
    elif len(group.commas) == 1:
        if group.owner != "log":
            return set()
        if out[group.commas[0] - 1].text == "0":  # nobody adds a bare 0 before a base
            return tight
    cause = (
        "this comma is ambiguous. Write a decimal with a point, or put a space after a comma "
        "that separates."
    )
    raise source.error(cause, out[min(tight)].start)


def _join_decimals(source: Source, words: list[Word], decimal: set[int]) -> list[Word]:
    out: list[Word] = []
    for i, word in enumerate(words):
        if i - 1 in decimal:
            whole = out.pop()
            if re.fullmatch("[1-9][0-9]{0,2}", whole.text) and word.text == "000":
                cause = f"{whole.text},000 is ambiguous: write {whole.text}000 or {whole.text}."
                raise source.error(cause, whole.start)
            if not whole.text.isdigit() or "." in word.text:
                raise source.error("unexpected comma in a number.", whole.end)
            out.append(Word("NUMBER", f"{whole.text}.{word.text}", whole.start, word.end))
        elif i not in decimal:
            out.append(word)
    return out
