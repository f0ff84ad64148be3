"""A heading's words, and the unit that may follow them."""

import re
import unicodedata
from collections.abc import Iterator

_BRACKETED = re.compile(r"(.+?)\s*[(\[{【]\s*([^()\[\]{}]*?)\s*[)\]}】]\s*[:*]?")
_TRAILING = re.compile(r"(.+?)(?:[\s_]in\s|[\s_/,]+|(?=[°\"]))\s*([^\s_/,]+)")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "#": "no", "ø": "dia", "⌀": "dia"})
_UNITS = {
    **dict.fromkeys(("mm", "毫米", "millimeters", "millimetres", "millimeter"), "mm"),
    **dict.fromkeys(("in", "in.", "inch", "inches", '"', "′′", "zoll", "英寸"), "in"),
    **dict.fromkeys(("°", "o", "deg", "deg.", "degree", "degrees", "grad", "度"), "deg"),
    **dict.fromkeys(("s", "sec", "seconds", "秒"), "s"),
    **dict.fromkeys(("um", "μm"), "um"),
    **{unit: unit for unit in ("cm", "m", "ms", "rad", "modules")},
    **dict.fromkeys(("", "-", "1", "pcs", "stk", "stk.", "个", "1/in", "/in"), ""),
}


def heading_key(text: str) -> str:
    """Letters and digits alone, so that spelling is all that counts."""
    return re.sub(r"[\W_]+", "", _folded(text).translate(_UMLAUTS))


def unit_of(text: str) -> str | None:
    return _UNITS.get(_folded(text).strip("()[] "))


def readings(heading: str) -> Iterator[tuple[str, str]]:
    """Ways to split it into a key and what follows: a unit, a symbol or nothing."""
    yield heading_key(heading), ""
    text = _folded(heading)
    if len(text) > 100:
        return
    trailing = _TRAILING.fullmatch(text)
    if match := _BRACKETED.fullmatch(text) or (trailing and unit_of(trailing[2]) and trailing):
        yield heading_key(match[1]), match[2]


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())
