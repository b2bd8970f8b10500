"""`simcluster fit`, on pandas frames."""

from __future__ import annotations

import datetime
import json
import os
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._learner import Learner
from ._program import SimClusterError
from ._results import Fit, read
from ._tool import call, new_folder

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = "pandas.DataFrame | pandas.Series | str | os.PathLike[str]"


def fit(
    sales: Table,
    *,
    learner: type[Learner] | str | None = None,
    out: str | os.PathLike[str] | None = None,
    quiet: bool = False,
    arguments: Sequence[str] = (),
    **flags: object,
) -> Fit:
    """Works out levels, orders and forecasts from sales.

    Each other keyword is a flag of `simcluster fit`, as in `position=stock, lead_time=2, order_periods=["Mon", "Thu"]`. Wherever the
    tool takes a file, a frame with the same columns will do. `learner` is a class or a command that places the orders in place of the
    tool's own learner. `out` defaults to a new folder in runs/.
    """
    folder = Path(out) if out is not None else new_folder("fit")
    learners = {} if learner is None else {"mine" if isinstance(learner, str) else getattr(learner, "__name__", ""): learner}
    with tempfile.TemporaryDirectory() as scratch:
        words = [word for name, value in flags.items() for word in _flag(name, value, Path(scratch))]
        try:
            call(["fit", _text(sales, Path(scratch, "sales")), "--out", str(folder), *words, *arguments], learners, quiet)
        except SimClusterError as refusal:
            raise SimClusterError(str(refusal).replace(scratch + os.sep, ""), refusal.exit_code) from None
    written = read(folder)
    return Fit(written.folder, written.summary)


def _flag(name: str, value: object, scratch: Path) -> Iterator[str]:
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool | np.bool_):
        yield from [flag] if value else []
    elif isinstance(value, list | tuple | np.ndarray):
        texts = [_text(item, scratch / f"{name}-{number}") for number, item in enumerate(value, 1)]
        yield from (f"{flag}={text}" for text in (texts if name == "calendar" else [",".join(texts)]))
    elif name == "learner_options" and isinstance(value, dict):
        yield f"{flag}={json.dumps(value)}"
    elif value is not None:
        yield f"{flag}={_text(value, scratch / name)}"


def _text(value: Any, stem: Path) -> str:
    if hasattr(value, "to_csv"):
        return _write(value, stem.with_suffix(".csv"))
    if isinstance(value, datetime.date | np.datetime64):
        return str(value)[:10]
    if isinstance(value, str | os.PathLike | int | float | np.number):
        return str(value)
    raise TypeError(f"{stem.name} cannot be a {type(value).__name__}. Give a pandas frame, a path, a number, a date or text.")


def _write(table: Any, path: Path) -> str:
    """An index holds data if it has a name, or dates. Otherwise it only numbers the rows."""
    if not any(table.index.names) and hasattr(table.index, "year"):
        table = table.rename_axis("date")
    if table.ndim == 1:
        table = table.to_frame(table.name or "sales")
    held = [name for name in table.index.names if name is not None and name not in table.columns]
    (table.reset_index(held) if held else table).to_csv(path, index=False, encoding="utf-8")
    return str(path)
