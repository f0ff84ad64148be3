"""Reads a user's text file, however it was saved."""

import codecs
import re
import stat
from pathlib import Path

from geargen.errors import DesignError

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            raise DesignError(f"{path} is a folder; name a file in it.")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except DesignError:
        raise
    except (OSError, ValueError) as error:
        raise DesignError(f"Can't read {path}: {getattr(error, 'strerror', error)}.") from None
    if len(data) > limit:
        raise DesignError(f"{path} is over the limit of {limit // 1_000_000} MB; make it smaller.")
    return data


def decode(data: bytes, path: Path) -> str:
    """The text, with \\n for every line end."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r+\n|\r", "\n", text).replace("\ufeff", "").rstrip("\x1a")
    raise DesignError(f"{path} is not text that can be read; save it as UTF-8.")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if b"\0" in data:
        return ("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be",)
    # Western text is seldom valid GBK, but any GBK is nearly valid Windows-1252.
    return "utf-8", "gb18030", "cp1252"
