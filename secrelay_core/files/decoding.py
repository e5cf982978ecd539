"""From a file's bytes to text, whichever program saved it."""

import codecs
import itertools
import os
import re

from secrelay_core.files.paths import file_path
from secrelay_core.model import limits
from secrelay_core.support.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
}
_PIECE_BYTES = 2**16
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_WESTERN_LETTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def read_bounded(path: str | os.PathLike[str]) -> bytes:
    """A file's bytes, but never more than it takes to know that it is too large."""
    with file_path(path).open("rb") as file:
        # In pieces, because one large read allocates all that it asks for.
        pieces = iter(lambda: file.read(_PIECE_BYTES), b"")
        return b"".join(itertools.islice(pieces, limits.FILE_BYTES // _PIECE_BYTES + 1))


def check_file_size(data: bytes) -> None:
    """Refuse a file that is over the limit."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MiB.")


def decode(data: bytes) -> str:
    """A file's text, with plain line ends.

    What is not Unicode is read as Windows-1252. Code pages agree on every character that names and numbers
    are made of, so the choice can change a title but no result.
    """
    check_file_size(data)
    if data.startswith(_WORKBOOK_STARTS):
        raise InputError(
            "this is a workbook or an archive, not a text file. If it holds gains, open it as gains."
        )
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "UTF-8":
            raise InputError(f"byte {error.start + 1} is not {encoding}: the file is damaged.") from None
        text = data.decode(encoding, "surrogateescape").translate(_WESTERN_LETTERS)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")  # joined files repeat the mark; DOS marks the end
    if "\0" in text:
        raise InputError("this is not a text file. Save it as UTF-8 text.")
    if not text.strip():
        raise InputError("the file is empty.")
    return _without_fence(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def _without_fence(text: str) -> str:
    """Blank a Markdown code fence that was copied with the text. The other lines keep their numbers."""
    opening = re.match(r"(\s*+)```\w*+(?=\n)", text)
    if opening and (inner := text[opening.end() :].rstrip()).endswith("\n```"):
        return opening[1] + inner.removesuffix("```")
    return text


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in every other byte of Latin text.
    start = data[:4096]
    if start[1::2].count(0) > len(start) // 4:
        return "UTF-16-LE"
    return "UTF-16-BE" if start[::2].count(0) > len(start) // 4 else "UTF-8"
