"""Small helpers for text that people read."""

import unicodedata
from collections.abc import Sequence

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


def printable(text: str) -> str:
    """`text` with every character that could steer a terminal spelt out. Newlines stay."""
    if text.isprintable():
        return text
    return "".join(map(_spelt_out, text.replace("\r\n", "\n").replace("\t", " ")))


def _spelt_out(char: str) -> str:
    unsafe = unicodedata.category(char) in _UNSAFE_CATEGORIES or char in _DIRECTION_OVERRIDES
    return ascii(char)[1:-1] if unsafe and char != "\n" else char


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: max(width - 1, 0)] + "…"


def quoted(value: object) -> str:
    """A user's own word, safe to put in a message."""
    return "'" + shortened(printable(" ".join(str(value).split())), 40) + "'"


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(words: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
