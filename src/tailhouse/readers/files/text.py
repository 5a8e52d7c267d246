"""Text as people save it: any usual encoding and line end."""

import codecs
import io
import re
import unicodedata
from typing import IO

from tailhouse.errors import UserError
from tailhouse.readers.files.limits import MAX_LINE_BYTES

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WEB_PAGE = re.compile(r"\s*<(!doctype|html|head|body|\?xml|!--|title|h1|meta|script)", re.IGNORECASE)
INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
# Digits, letters, signs and points as East Asian keyboards type them; a full-width comma is no delimiter.
FULL_WIDTH = re.compile("[\uff0b\uff0d-\uff19\uff21-\uff3a\uff41-\uff5a]+")


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("windows_text", _as_windows_text)


def detect_encoding(start: bytes) -> str:
    """The encoding that a file's first bytes show. Bytes that are not UTF-8 are later read as Windows-1252."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) - start[1 - offset :: 2].count(0) > len(start) / 3:
            return encoding
    return "utf-8-sig"


def normalise(text: str) -> str:
    """One spelling for texts that look the same, so that a name never splits in two."""
    if text.isascii():
        return text
    narrow = FULL_WIDTH.sub(lambda run: unicodedata.normalize("NFKC", run[0]), INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", narrow)


class _NormalText(io.TextIOWrapper):
    """Whole lines only, so that no accent is parted from its letter."""

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        return _as_text(self._rest_of_line(""))

    def read(self, size: int | None = -1, /) -> str:
        start = super().read(size)
        return _as_text(start + self._rest_of_line(start[start.rfind("\n") + 1 :]))

    def _rest_of_line(self, start: str) -> str:
        rest = super().readline(MAX_LINE_BYTES + 1)
        if len((start + rest).encode(errors="replace")) > MAX_LINE_BYTES:
            raise UserError(f"a line is over the limit of {MAX_LINE_BYTES:,} bytes. Save it as a table.")
        return rest


def _as_text(decoded: str) -> str:
    if "\0" in decoded:
        raise UserError("it holds binary data where text is due. Download it again, or save it as CSV.")
    return normalise(decoded)


def decode(stream: IO[bytes], encoding: str) -> IO[str]:
    """The stream as normalised text, with every kind of line end made a newline."""
    return _NormalText(stream, encoding, "windows_text" if encoding == "utf-8-sig" else "strict", newline=None)


def first_lines(stream: IO[str], count: int) -> list[str]:
    """Up to `count` lines, once it is clear that they could be a table."""
    lines: list[str] = []
    size = 0
    while len(lines) < count and size < 4 * MAX_LINE_BYTES and (line := stream.readline()):
        lines.append(line)
        size += len(line)
    text = "".join(lines)
    if not text.strip():
        raise UserError("it is empty. Download it again, or remove it.")
    if WEB_PAGE.match(text):
        raise UserError("it is an HTML page, probably an error page saved by a failed download. Download it again.")
    return lines
