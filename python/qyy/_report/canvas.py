"""Matplotlib axes to draw on, and figures as files. Matplotlib is imported only when needed."""

import io
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qyy._errors import InputError, import_extra
from qyy._io.atomic import PathLike, write_bytes
from qyy._io.table_writer import require_extension
from qyy._report.palette import PALETTE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["PALETTE", "PLOT_EXTENSIONS", "axes", "literal", "require_matplotlib", "save_figure"]

PLOT_EXTENSIONS = (".png", ".svg", ".pdf")

Size = tuple[float, float]
Draw = Callable[["Axes"], object]

_SIZE = (8.0, 4.5)  # inches
# Without a date, the same plot gives the same file.
_METADATA = {".png": None, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def require_matplotlib(module: str = "matplotlib") -> Any:
    return import_extra(module, "plot", "a plot")


def axes(ax: "Axes | None", size: Size = _SIZE) -> "Axes":
    """The given Axes, or those of a new pyplot figure."""
    if ax is None:
        _, ax = require_matplotlib("matplotlib.pyplot").subplots(figsize=size, layout="constrained")
    if not isinstance(ax, require_matplotlib("matplotlib.axes").Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax  # type: ignore[no-any-return]


def literal(text: str) -> str:
    """A user's text, which matplotlib must not read as mathematics."""
    return "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")


def save_figure(draw: Draw, path: PathLike, size: Size = _SIZE) -> None:
    """Write what `draw(ax)` draws, whole or not at all. It needs no display and opens no window."""
    extension = require_extension(path, PLOT_EXTENSIONS)
    content = io.BytesIO()
    with require_matplotlib().rc_context({"svg.hashsalt": "qyy", "svg.fonttype": "none"}):
        figure = require_matplotlib("matplotlib.figure").Figure(size, layout="constrained")
        draw(figure.add_subplot())
        figure.savefig(content, format=extension[1:], dpi=150, metadata=_METADATA[extension])
    write_bytes(path, content.getvalue())
