"""Reads the folder of a finished run or fit."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_NAMES = dict.fromkeys(["product", "location", "group", "learner", "supplier"], str)


@dataclass(frozen=True)
class _Folder:
    """A summary.json, and CSV files as pandas frames, each of which is read when it is first used."""

    folder: Path
    summary: dict[str, Any] = field(repr=False)

    @cached_property
    def levels(self) -> pandas.DataFrame:
        """The levels that each learner would use next."""
        return self.table("levels.csv")

    def table(self, name: str) -> pandas.DataFrame:
        """Any CSV file of the folder. Names stay text, so a product called 007 or NA is not taken for a number or a blank."""
        import pandas

        if not (self.folder / name).is_file():
            written = ", ".join(sorted(file.name for file in self.folder.glob("*.csv")))
            raise FileNotFoundError(f"Nothing asked for {name}, so it was not written. {self.folder} has {written}.")
        return pandas.read_csv(self.folder / name, dtype=_NAMES, keep_default_na=False, na_values=[""], float_precision="round_trip")


@dataclass(frozen=True)
class Results(_Folder):
    """What a run came to."""

    @cached_property
    def units(self) -> pandas.DataFrame:
        """A row for each product-location and learner."""
        return self.table("units.csv")

    @cached_property
    def regret(self) -> pandas.DataFrame:
        """Each learner's curve over the episodes."""
        return self.table("regret.csv")


@dataclass(frozen=True)
class Fit(_Folder):
    """What `fit` has worked out."""

    @cached_property
    def orders(self) -> pandas.DataFrame:
        """What to order now for each product-location. It needs `position`."""
        return self.table("orders.csv")

    @cached_property
    def series(self) -> pandas.DataFrame:
        """What was found in each product-location's sales."""
        return self.table("series.csv")

    @cached_property
    def backtest(self) -> pandas.DataFrame:
        """What each product-location would have saved. It needs `backtest`."""
        return self.table("backtest.csv")

    @cached_property
    def forecast(self) -> pandas.DataFrame:
        """The demand to expect. It needs `horizon`."""
        return self.table("forecast.csv")


def read(folder: str | os.PathLike[str]) -> Results:
    """The results of a run that has finished."""
    summary = Path(folder, "summary.json")
    if not summary.is_file():
        raise FileNotFoundError(f"{folder} has no summary.json. Name the folder of a run that has finished.")
    return Results(Path(folder).resolve(), json.loads(summary.read_text(encoding="utf-8")))
