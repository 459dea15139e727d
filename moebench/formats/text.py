"""The one place where users' bytes become text."""

import codecs
import logging
import re
from pathlib import Path

from moebench import limits
from moebench.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """The file's content, if it is there and within `limit`."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > limit else file.read(min(limit, max(path.stat().st_size, 2**24)) + 1)
        if max(len(content), path.stat().st_size) > limit:
            raise InputError(f"{path} is larger than the limit of {limit:,} bytes. Split or shorten it.")
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return content


def decode(content: bytes, source: str) -> str:
    """Text with plain newlines, from UTF-8, UTF-16, UTF-32 or Windows-1252, marked or not."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    head = content[:400]
    if encoding == "utf-8" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"{source} is damaged, or is not text. Save it again as UTF-8.") from None
        text = content.decode("cp1252", errors="replace")
        if "\0" not in text and (guessed := re.search(r"^[^#\r\n]*?(\w*[^\x00-\x7f]\w*)", text, re.MULTILINE)):
            logging.getLogger(__name__).warning(
                f"{source} is not UTF-8, so it was read as Windows-1252. If '{guessed[1]}' is wrong, save it as UTF-8."
            )
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """The file as text."""
    return decode(read_bytes(path, limit), str(path))
