"""Compressed files, opened within the size limit."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from moebench import limits
from moebench.errors import InputError
from moebench.formats.text import read_bytes

_XZ = b"\xfd7zXZ\0"
_OPENERS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    _XZ: lzma.LZMAFile,
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.BZ2File,
}
CHUNK = 2**22


def read_unpacked(path: Path) -> bytes:
    """The file's content, decompressed if it is xz, gzip or bzip2."""
    content = read_bytes(path, limits.FILE_BYTES)
    opener = next((opener for mark, opener in _OPENERS.items() if content.startswith(mark)), None)
    if opener is None:
        return content
    if content.startswith(_XZ):
        check_size(_declared_size(content), str(path))
    unpacked = io.BytesIO()
    try:
        with opener(io.BytesIO(content)) as file:
            while chunk := file.read(CHUNK):
                check_size(unpacked.tell() + len(chunk), str(path))
                unpacked.write(chunk)
    except (OSError, EOFError, MemoryError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"{path} is damaged or cut short ({error}). Copy or compress it again.") from None
    return unpacked.getvalue()


def check_size(size: int, source: str) -> None:
    """Refuse content that unpacks to more than the limit."""
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{source} unpacks to more than the limit of {limits.FILE_BYTES:,} bytes. Split or shorten it."
        )


def _declared_size(content: bytes) -> int:
    """The size in the last xz stream's index, which refuses a huge file without unpacking any of it."""
    length = 4 * (int.from_bytes(content[-8:-4], "little") + 1)
    index = content[-12 - length : -12]
    if not content.endswith(b"YZ") or zlib.crc32(index[:-4]).to_bytes(4, "little") != index[-4:]:
        return 0
    return sum(list(_integers(index[1:-4][:CHUNK]))[2::2])  # a count, then (packed, unpacked) for each block


def _integers(data: bytes) -> Iterator[int]:
    value = shift = 0
    for byte in data:
        value, shift = value | (byte & 0x7F) << shift, min(shift + 7, 63)
        if byte < 0x80:
            yield value
            value = shift = 0
