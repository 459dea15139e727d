"""The one place where users' bytes become text."""

import codecs
import logging
import re
from pathlib import Path

from moebench import limits
from moebench.errors import InputError

_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xef\xbb\xbf")  # pairs that Windows-1252 text hardly ever holds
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
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{source} is damaged, or is not text. Save it again as UTF-8.") from None
        line = content.count(b"\n", 0, error.start) + 1
        if b"\0" not in content and _UTF8_LETTER.search(content):
            raise InputError(f"{source}, line {line}: this is not UTF-8, as the rest is. Retype the line.") from None
        text = content.decode("cp1252", errors="replace")
        uncommented = (word for row in text.splitlines() if not row.isascii() for word in row.partition("#")[0].split())
        if "\0" not in text and (guessed := next((word for word in uncommented if not word.isascii()), None)):
            logging.getLogger(__name__).warning(
                f"{source} is not UTF-8, so it was read as Windows-1252. If '{guessed}' is wrong, save it as UTF-8."
            )
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Save it as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path, limit: int = limits.FILE_BYTES) -> str:
    """The file as text."""
    return decode(read_bytes(path, limit), str(path))
