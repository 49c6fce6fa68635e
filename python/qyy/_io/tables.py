"""Tables in CSV files and workbooks, as people save them. Every error here names its file.

problems = Problems()
table = require_table(read_sheets(path), {"job": ("box",), "at": ()}, ("job", "at"), problems)
pairs = [(table.id(row, "job"), table.number(row, "at")) for row in table.rows]
problems.raise_any()  # a bad cell gave None above
"""

import functools
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import TypeVar

from qyy._errors import InputError, listing, naming_file, shown
from qyy._io.atomic import PathLike
from qyy._io.cells import BadCell, cell_id, cell_number, decimal_marks
from qyy._io.csv_reading import csv_sheet
from qyy._io.decoding import decode, read_bytes
from qyy._io.names import Names
from qyy._io.problems import Problems
from qyy._io.sheets import Cell, Row, Sheet
from qyy._io.xlsx_reading import workbook_sheets

__all__ = [
    "BadCell",
    "Cell",
    "Columns",
    "Names",
    "Problems",
    "Row",
    "Sheet",
    "Table",
    "cell_id",
    "cell_number",
    "find_table",
    "heading_key",
    "read_sheets",
    "require_table",
    "sheets_in",
]

T = TypeVar("T")
#: Each field with its other headings, best first. The field's own name is the best of all.
Columns = Mapping[str, Sequence[str]]

HEADER_ROWS = 50  # how far down a header is looked for
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?totals?|totaal|totale|sum|summe|gesamt|count|end of (?:report|list))"
    r"(?![\w-])|合计|总计|小计|共计|合計",
    re.IGNORECASE,
)


def read_sheets(path: PathLike, encoding: str | None = None) -> list[Sheet]:
    """Every sheet of a workbook, or the one of a CSV file. The content says which it is."""
    with naming_file(path):
        return sheets_in(str(path), read_bytes(path), encoding)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheets_in(file: str, content: bytes, encoding: str | None = None) -> list[Sheet]:
    """As `read_sheets`, but the caller adds the file's name to any error."""
    if content.startswith(_OLD_OFFICE):
        raise InputError("is an old .xls workbook or has a password; save it as .xlsx or .csv")
    if content.startswith(_ZIP):
        sheets = workbook_sheets(file, content)
    else:
        sheets = [csv_sheet(file, *decode(content, encoding))]
    if not any(sheet.rows for sheet in sheets):
        raise InputError("is empty")
    return sheets


def heading_key(heading: Cell) -> str:
    """A heading's letters and digits alone: "Quay crane" and "quay_crane" are the same."""
    text = unicodedata.normalize("NFKC", str(heading if heading is not None else ""))
    return "".join(filter(str.isalnum, text.casefold()))


def split_unit(heading: Cell) -> tuple[str, str]:
    """The keys of "Ready" and "min" in "Ready (min)"."""
    text = unicodedata.normalize("NFKC", str(heading if heading is not None else ""))
    unit = _BRACKETED.search(text) if len(text) < 200 else None
    return (
        (heading_key(text[: unit.start()]), heading_key(unit[1]))
        if unit
        else (heading_key(text), "")
    )


class Table:
    """The rows beneath a header. A bad cell is added to `problems` and read as None."""

    def __init__(
        self, sheet: Sheet, header: Row, index: Mapping[str, int], problems: Problems
    ) -> None:
        self.sheet, self.header, self.index, self.problems = sheet, header, dict(index), problems
        #: Numbers of the rows that hold no data, by the reason.
        self.left_out: dict[str, list[int]] = {}
        self._marks: dict[int | None, set[str]] = {}

    @functools.cached_property
    def rows(self) -> list[Row]:
        """The data, without titles, repeated headers, comments and totals."""
        rows = []
        for row in self.sheet.rows:
            if row is self.header:
                continue
            if reason := self._why_not_data(row):
                self.left_out.setdefault(reason, []).append(row.number)
            elif self.sheet.delimiter and len(row.cells) > self._width:
                self.problems.add_row(
                    self.sheet,
                    row.number,
                    f"it has {len(row.cells)} cells, but the header has {self._width}; "
                    f"put quotes round any value that holds {self.sheet.delimiter!r}",
                )
            else:
                rows.append(row)
        return rows

    @functools.cached_property
    def _width(self) -> int:
        # Excel leaves notes in columns that have no heading; a stray delimiter shifts a row.
        return max(len(self.header.cells), self.sheet.even_width)

    @functools.cached_property
    def _last_full_row(self) -> int:
        full = (r for r in reversed(self.sheet.rows) if len(r.cells) - r.cells.count(None) > 1)
        return next(full, self.sheet.rows[-1]).number

    def _why_not_data(self, row: Row) -> str | None:
        if row.number < self.header.number:
            return "above the header"
        if row.cells == self.header.cells:
            return "the header again"
        first = next(cell for cell in row.cells if cell is not None)
        if isinstance(first, str) and row.number > self._last_full_row and first.count(" ") > 1:
            return "a total" if _TOTAL.match(first) else "a note beneath the table"
        if not isinstance(first, str) or not (first.startswith("#") or _TOTAL.match(first)):
            return None
        rest = [cell for cell in row.cells if cell is not None and cell is not first]
        if first.startswith("#"):
            return None if rest else "a comment"
        named = any(isinstance(c, str) and not re.match(r"[-+=\d]", c) for c in rest)
        return None if named else "a total"

    def heading(self, field: str) -> str:
        """A field's column as a message names it."""
        column = self.index[field]
        return shown(self.header.at(column) or column + 1)

    def cell(self, row: Row, field: str) -> Cell:
        """None where the cell is blank or the table has no such column."""
        return row.at(self.index[field]) if field in self.index else None

    def refuse(self, row: Row, field: str, why: str) -> None:
        """Report a cell. `why` follows its value: "is not a block"."""
        column = self.heading(field) if field in self.index else repr(field)
        self.problems.add(self.sheet, row.number, column, self.cell(row, field), why)

    def read(
        self, row: Row, field: str, parse: Callable[[Cell], T], required: bool = True
    ) -> T | None:
        """A cell through `parse`, which may raise BadCell."""
        cell = self.cell(row, field)
        if cell is None and not required:
            return None
        try:
            return parse(cell)
        except BadCell as error:
            self.refuse(row, field, str(error))
            return None

    def text(self, cell: Cell) -> str:
        """A cell of this sheet as an id. Only CSV needs guards against formulas."""
        return cell_id(cell, guarded=self.sheet.delimiter is not None)

    def id(
        self, row: Row, field: str, among: Names | None = None, required: bool = True
    ) -> str | None:
        """An id, which must be one of `among` if that is given."""
        if among is None:
            return self.read(row, field, self.text, required)
        return self.read(row, field, lambda cell: among.find(self.text(cell)), required)

    def number(self, row: Row, field: str, required: bool = True) -> float | None:
        """A finite number."""
        return self.read(
            row, field, lambda c: self.parse_number(c, self.index.get(field)), required
        )

    def parse_number(self, cell: Cell, column: int | None) -> float:
        """A number, read with the decimal mark of its column, its sheet or its kind of file."""

        def decimal_mark(seen: str) -> str | None:
            for scope in (column, None):
                if scope not in self._marks:
                    self._marks[scope] = decimal_marks(self._cells(scope))
                if len(self._marks[scope]) == 1:
                    return next(iter(self._marks[scope]))
            return seen if (seen == ",") == (self.sheet.delimiter == ";") else None

        return cell_number(cell, decimal_mark)

    def _cells(self, column: int | None) -> Iterator[Cell]:
        for row in self.rows:
            yield from row.cells if column is None else (row.at(column),)


class OnlyHeadings(dict[str, Sequence[str]]):
    """Columns whose fields' own names count as headings only where they are listed."""


def match_header(row: Row, columns: Columns) -> dict[str, int]:
    """The column of each field that a row names."""
    positions: dict[str, int] = {}
    for position, cell in enumerate(row.cells):
        if isinstance(cell, str):
            positions.setdefault(heading_key(cell), position)
    for position, cell in enumerate(row.cells):
        if isinstance(cell, str):
            positions.setdefault(split_unit(cell)[0], position)
    index: dict[str, int] = {}
    for field, others in columns.items():
        names = others if isinstance(columns, OnlyHeadings) else (field, *others)
        found = (positions.get(_alias_key(name)) for name in names)
        free = [at for at in found if at is not None and at not in index.values()]
        if free:
            index[field] = free[0]
    return index


_alias_key = functools.lru_cache(maxsize=2048)(heading_key)


def find_table(
    sheet: Sheet,
    columns: Columns,
    required: Collection[str] | Callable[[Collection[str]], bool],
    problems: Problems,
) -> Table | None:
    """The table under the first row that names the `required` fields, or passes that test."""
    for row in sheet.rows[:HEADER_ROWS]:
        index = match_header(row, columns)
        if required(index) if callable(required) else all(field in index for field in required):
            table = Table(sheet, row, index, problems)
            _refuse_twin_columns(table)
            return table
    return None


def _refuse_twin_columns(table: Table) -> None:
    keys = [heading_key(cell) for cell in table.header.cells]
    for field, column in table.index.items():
        for twin, key in enumerate(keys):
            if (
                twin != column
                and key == keys[column]
                and any(row.at(twin) != row.at(column) for row in table.rows)
            ):
                raise InputError(
                    f"{table.sheet.place}, row {table.header.number}: columns {column + 1} and "
                    f"{twin + 1} are both headed {table.heading(field)} and differ; rename one"
                )


def require_table(
    sheets: Sequence[Sheet], columns: Columns, required: Collection[str], problems: Problems
) -> Table:
    """The first table that has the `required` fields, on whichever sheet it is."""
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        if table := find_table(sheet, columns, required, problems):
            return table
    sheet, row, index = nearest_header(sheets, columns)
    missing = [field for field in required if field not in index]
    raise InputError(no_header_message(sheet, row, missing))


def nearest_header(sheets: Sequence[Sheet], columns: Columns) -> tuple[Sheet, Row, dict[str, int]]:
    """The row that comes closest to being a header."""
    candidates = (
        (sheet, row, match_header(row, columns))
        for sheet in sheets
        for row in sheet.rows[:HEADER_ROWS]
    )
    return max(candidates, key=lambda found: (len(found[2]), len(found[1].cells)))


def no_header_message(sheet: Sheet, row: Row, missing: Sequence[str]) -> str:
    headings = listing([shown(cell) for cell in row.cells if cell is not None], most=40)
    wanted = " or ".join(repr(field) for field in missing)
    return f"{sheet.place}: found no column for {wanted}. Row {row.number} has {headings}"
