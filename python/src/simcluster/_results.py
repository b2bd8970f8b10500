"""Reads a finished run's folder."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_NAMES = dict.fromkeys(["product", "location", "group", "learner"], str)


@dataclass(frozen=True)
class Results:
    """A run's summary.json, and its CSV files as pandas frames, each of which is read when it is first used."""

    folder: Path
    summary: dict[str, Any] = field(repr=False)

    @cached_property
    def units(self) -> pandas.DataFrame:
        """A row for each product-location and learner."""
        return self.table("units.csv")

    @cached_property
    def regret(self) -> pandas.DataFrame:
        """Each learner's curve over the episodes."""
        return self.table("regret.csv")

    @cached_property
    def levels(self) -> pandas.DataFrame:
        """The levels that each learner would use next."""
        return self.table("levels.csv")

    def table(self, name: str) -> pandas.DataFrame:
        """Any CSV file of the run. Names stay text, so a product called 007 or NA is not taken for a number or a blank."""
        import pandas

        return pandas.read_csv(self.folder / name, dtype=_NAMES, keep_default_na=False, na_values=[""], float_precision="round_trip")


def read(folder: str | os.PathLike[str]) -> Results:
    """The results of a run that has finished."""
    summary = Path(folder, "summary.json")
    if not summary.is_file():
        raise FileNotFoundError(f"{folder} has no summary.json. Name the folder of a run that has finished.")
    return Results(Path(folder).resolve(), json.loads(summary.read_text(encoding="utf-8")))
