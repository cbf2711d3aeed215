"""From a file's bytes to its text, however it was saved."""

import codecs
import re
from typing import BinaryIO

from lozenge.base.errors import LimitError, LozengeError
from lozenge.base.files import FileName

MAX_FILE_BYTES = 128 * 2**20

_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_stream(stream: BinaryIO) -> bytes:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(
            f"the file is past the limit of {MAX_FILE_BYTES >> 20} MB; use a smaller one"
        )
    return data


def read_file(path: FileName) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream)
    except OSError as error:
        raise LozengeError(f"cannot read it ({error.strerror}); check the name") from None


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by a byte-order mark or by a zero byte in the first character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 0 in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def is_utf(data: bytes) -> bool:
    """Whether `decode` needs no code page for it."""
    if _wide_encoding(data) or data.isascii():
        return True
    return not _STRAY_BYTE.search(data.decode("utf-8", "surrogateescape"))


def _from_code_page(stray: re.Match[str]) -> str:
    """Each byte gets a character of its own, so that names which differ stay apart."""
    byte = stray[0].encode("utf-8", "surrogateescape")
    if byte == b"\xa0":  # a no-break space
        return " "
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")


def decode(data: bytes) -> str:
    """The text, with newlines as \\n. Bytes that are not UTF-8 are taken as Windows-1252."""
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise LozengeError(
                f"byte {error.start + 1}: broken {encoding.upper()} text, so the file may be cut "
                "off; save it again"
            ) from None
    else:
        text = data.decode("utf-8", "surrogateescape")
        text = text if text.isascii() else _STRAY_BYTE.sub(_from_code_page, text)
    text = text.replace("\ufeff", "").rstrip("\x1a")  # files that were joined have several marks
    if "\r" not in text:  # far quicker than the searches below
        return text
    if "\r\r" in text:  # line ends that were converted twice
        text = re.sub("\r+\n", "\n", text)
    return text.replace("\r\n", "\n").replace("\r", "\n")
