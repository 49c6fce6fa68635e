"""Tables as CSV and XLSX, in which text stays text."""

import contextlib
import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from qyy._errors import InputError, shown
from qyy._io.atomic import PathLike, as_path, write_bytes, writing
from qyy._model.records import plain

TABLE_EXTENSIONS = (".csv", ".xlsx")

_GUARDED = ("=", "+", "-", "@", "'", "\t", "\r")
_LONGEST_CELL = 32_767  # Excel's limit
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_CLOCK_FORMAT = "yyyy-mm-dd hh:mm:ss"

Row = Sequence[object]


class Tab(NamedTuple):
    """A table as a sheet of a workbook."""

    name: str
    header: Sequence[str]
    rows: Iterable[Row]
    hidden: bool = False


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Row]) -> None:
    """Write a .csv or .xlsx file, whole or not at all. None leaves a cell empty."""
    extension = require_extension(path, TABLE_EXTENSIONS)
    if extension == ".csv":
        write_bytes(path, csv_bytes(header, rows))
    else:
        with writing(path):
            write_bytes(path, workbook_bytes([Tab("Table", header, rows)]))


def require_extension(path: PathLike, known: Sequence[str]) -> str:
    """The extension of a file to be written, in lower case."""
    extension = as_path(path).suffix.lower()
    if extension not in known:
        raise InputError(
            f"cannot write {path}: the extension {extension!r} is not one of {', '.join(known)}"
        )
    return extension


def csv_bytes(header: Sequence[str], rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in (header, *rows))
    # Without the byte-order mark, Excel reads the file in the local code page.
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: object) -> object:
    if isinstance(cell, str):
        return "'" + cell if cell.startswith(_GUARDED) else cell
    if isinstance(cell, float) and not math.isnan(cell):
        return np.format_float_positional(cell, trim="-")
    return None if isinstance(cell, float) else cell


def _escaped(text: str) -> str:
    """Text as a workbook stores it: a character that XML cannot hold becomes _xHHHH_."""
    return _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def workbook_bytes(sheets: Iterable[Tab]) -> bytes:
    """A workbook whose headers stay in view, on screen and on each printed page."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    # Every cell is checked first, because openpyxl cannot drop a half-written sheet quietly.
    tables = [
        (sheet, [[_workbook_value(v) for v in row] for row in (sheet.header, *sheet.rows)])
        for sheet in sheets
    ]
    book, bold = Workbook(write_only=True), Font(bold=True)

    def cell(tab: Any, value: Any, heading: bool) -> Any:
        if heading or (isinstance(value, str) and value.startswith((*_GUARDED, "#"))):
            value = WriteOnlyCell(tab, value)
            value.data_type, value.number_format = "s", "@"
            if heading:
                value.font = bold
        elif isinstance(value, datetime.datetime):
            value = WriteOnlyCell(tab, value)
            value.number_format = _CLOCK_FORMAT
        elif isinstance(value, float) and float(f"{value:.16g}") != value:
            # openpyxl writes 16 digits, and this number needs 17.
            value = WriteOnlyCell(tab, repr(float(value)))
            value.data_type = "n"
        return value

    with _dropped_on_failure(book):
        for sheet, rows in tables:
            tab: Any = book.create_sheet(sheet.name)
            tab.sheet_state = "hidden" if sheet.hidden else "visible"
            tab.freeze_panes, tab.print_title_rows = "A2", "1:1"
            tab.page_setup.orientation, tab.page_setup.fitToHeight = "landscape", 0
            tab.sheet_properties.pageSetUpPr.fitToPage = True
            tab.oddHeader.center.text = "&A"  # the tab's name
            for number, column in enumerate(zip(*rows[:200], strict=False), 1):
                widest = max(9 if isinstance(v, float) else len(str(v)) for v in column)
                tab.column_dimensions[get_column_letter(number)].width = min(max(widest, 6), 90) + 3
            for number, row in enumerate(rows):
                tab.append([cell(tab, value, number == 0) for value in row])
            tab.close()  # each open sheet holds a file handle
        content = io.BytesIO()
        book.save(content)
        return content.getvalue()


@contextlib.contextmanager
def _dropped_on_failure(book: Any) -> Iterator[None]:
    """openpyxl streams sheets through scratch files, and would fail again as they are collected."""
    try:
        yield
    except OSError:
        for tab in book.worksheets:
            for stream in (tab._rows, tab._writer):
                with contextlib.suppress(Exception):
                    stream.close()
        raise


def _workbook_value(value: object) -> object:
    if isinstance(value, str):
        value = _escaped(value)
        if len(value) > _LONGEST_CELL:
            raise InputError(f"{shown(value)} is too long for a cell of a workbook")
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return plain(value)
