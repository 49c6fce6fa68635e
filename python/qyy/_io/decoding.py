"""From a user's file to its bytes, and from bytes to text."""

import codecs
import re
import stat

from qyy._errors import InputError, shown
from qyy._io.atomic import PathLike, as_path
from qyy._io.limits import MAX_FILE_BYTES

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("gb18030", "cp950", "cp932", "cp949", *(f"cp{page}" for page in range(1250, 1258)))
_SAMPLE_FIELDS = 500
_FIELD = re.compile(rb'[^\x00-\x1f,;"]+')
_ODD_IN_WESTERN_TEXT = re.compile(
    r"[^\x00-\x7f]{4}|[A-Za-z][\xa2-\xac\xaf\xb1\xb3\xb6-\xb9\xbc-\xbf]"
)


def read_bytes(path: PathLike) -> bytes:
    """A file's content. The caller adds the file's name to any error."""
    source = as_path(path)
    try:
        status = source.stat()
        if stat.S_ISREG(status.st_mode) and status.st_size > MAX_FILE_BYTES:
            raise _too_large(f"{status.st_size / 2**20:,.0f} MB")
        content = bytearray()
        with source.open("rb") as file:
            # A pipe has no size to ask for.
            while piece := file.read(2**20):
                content += piece
                if len(content) > MAX_FILE_BYTES:
                    raise _too_large("too large")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    return bytes(content)


def _too_large(size: str) -> InputError:
    return InputError(f"is {size}; the limit for a file is {MAX_FILE_BYTES // 2**20} MB")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed. `encoding` replaces only that guess."""
    certain = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    certain = certain or _unmarked_wide_encoding(content)
    guess = None
    name = certain or ("utf-8" if _decodes(content, "utf-8") else encoding)
    if name is None and _is_damaged_utf8(content):
        name = "utf-8"
    if name is None:
        name = guess = _guess_code_page(content)
    try:
        text = content.decode(name)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} has bytes that are not {name}; retype it, or save the file as UTF-8"
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"the encoding {shown(encoding)} is unknown") from None
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"is not a text file or an .xlsx workbook: line {line} has a NUL byte")
    return text, guess


def _unmarked_wide_encoding(content: bytes) -> str | None:
    head = content[:400].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 8:
        return None
    if min(even, odd) > len(head) // 6:
        return "utf-32-le" if head[0] else "utf-32-be"
    return "utf-16-le" if odd > even else "utf-16-be"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_damaged_utf8(content: bytes) -> bool:
    """Text in a code page seldom forms UTF-8 letters by chance, least of all Western text."""
    text = content.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > 2 * bad or (good >= bad and not _decodes(content, "gb18030"))


def _guess_code_page(content: bytes) -> str:
    import charset_normalizer

    possible = [page for page in _CODE_PAGES if _decodes(content, page)]
    if not possible or b"\0" in content.rstrip(b"\0"):
        raise InputError("is not a text file or an .xlsx workbook")
    fields = dict.fromkeys(field for field in _FIELD.findall(content) if not field.isascii())
    sample = b" ".join(list(fields)[:_SAMPLE_FIELDS])
    best = charset_normalizer.from_bytes(sample, cp_isolation=possible).best()
    # A move list has too few letters for statistics, so the two usual pages get the first try.
    korean = best is not None and best.encoding == "cp949" and best.coherence > 0
    if "gb18030" in possible and _looks_chinese(sample) and not korean:
        return "gb18030"
    if "cp1252" in possible and not _ODD_IN_WESTERN_TEXT.search(sample.decode("cp1252")):
        return "cp1252"
    return possible[0] if best is None else best.encoding


def _looks_chinese(sample: bytes) -> bool:
    """Whether it is mostly the common characters of GB 2312, which has two high bytes for each."""
    letters = [c.encode("gb18030") for c in sample.decode("gb18030", "replace") if not c.isascii()]
    common = sum(0xA1 <= code[0] <= 0xD7 and code[1] >= 0xA1 for code in letters)
    return common >= 0.8 * len(letters)
