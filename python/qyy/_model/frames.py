"""Tables in pandas, which is optional."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from qyy._errors import import_extra

if TYPE_CHECKING:
    import pandas


def data_frame(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> "pandas.DataFrame":
    library = import_extra("pandas", "pandas", "a DataFrame")
    frame: pandas.DataFrame = library.DataFrame(list(rows), columns=header)
    return frame
