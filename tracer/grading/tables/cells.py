"""One cell, as people write it: a figure with its wrappers, working and ticks, or an interval."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?")
_FRACTION = re.compile(r"([-+]?\d{1,15})/([1-9]\d{0,14})")
_BLANKS = {
    "",
    "-",
    "--",
    "---",
    "...",
    "none",
    "null",
    "nan",
    "n/a",
    "na",
    "undefined",
    "inf",
    "-inf",
}
_WRAPPERS = r"\\(?:text\w*|math\w+|boxed|bm|underline|left|right|checkmark|quad)\b|\\[()\[\],;! ]"
_TICKS = "[✓✔✗✘✅❌☑←★\ufe0f]"
_SIGN_REMARK = r"(?<=\d)\s*(?:\(\s*(?:[-+](?:ve)?|[<>]\s*0)\s*\)|[<>]\s*0)$"
_EQUALS = r"=|≈|~|\\approx"
_END = r"\s*([-−–+]?\d[\d.]*(?:,\d+)??(?:[eE][-+]?\d+)?(?:/\d+)?)\s*"
_INTERVAL = re.compile(
    rf"(?<![\w'′])(?:\\left)?[\[(]{_END}(?:;|,(?:\\[ ,;])?){_END}(?:\\right)?[\])]"
)
_BETWEEN = "‖"  # stands between an interval's ends, where no separator of cells can split them


def unwrapped(text: str) -> str:
    """Without LaTeX's and Markdown's dressing."""
    text = re.sub(r"\\[dt]?frac\{(-?\d+)\}\{(\d+)\}", r"\1/\2", text)
    text = re.sub(rf"{_WRAPPERS}|{_TICKS}|\*\*|[$`\u200b\ufeff]", "", text)
    return " ".join(text.split())


def with_intervals_bound(text: str) -> str:
    return _INTERVAL.sub(lambda m: _BETWEEN.join(end.replace(",", ".") for end in m.groups()), text)


def parts(text: str) -> list[str]:
    """The two ends of an interval, or else the cell itself."""
    return text.split(_BETWEEN, 1)


def result_of(text: str) -> str:
    """What stands after the cell's last = or ≈."""
    last = re.split(_EQUALS, unwrapped(text))[-1]
    return re.sub(_SIGN_REMARK, "", last.replace("−", "-")).strip()


def is_rough(text: str) -> bool:
    return bool(re.match(r"≈|~|\\approx", unwrapped(text)))


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub("[−–—‒]", "-", unicodedata.normalize("NFKC", result_of(text)))
    if re.search(r"\d\s+[-\d]", text):
        return text  # two numbers
    text = re.sub(r"[\s{}'\"]|^\*|\*$|\\(?=-)|\\?%$", "", text.lower().replace("е", "e"))
    text = re.sub(r"(?:[×·x*]|\\cdot|\\times)10\^?\(?([-+]?\d+)\)?", r"e\1", text.replace(",", "."))
    return re.sub(r"(?<=\d)d(?=[-+]\d)", "e", text)


def is_blank(text: str) -> bool:
    return _plain(text) in _BLANKS


def read_number(text: str) -> Decimal | None:
    """The number with the digits that were written, or None."""
    if _NUMBER.fullmatch(text) and len(text) < 200:  # most cells
        return Decimal(text) if math.isfinite(float(text)) else None
    plain = _plain(text)
    if fraction := _FRACTION.fullmatch(plain):
        return Decimal(f"{int(fraction[1]) / int(fraction[2]):.9e}")
    return Decimal(plain) if _NUMBER.fullmatch(plain) and math.isfinite(float(plain)) else None


def is_figure(text: str) -> bool:
    return all(read_number(part) is not None for part in parts(text))
