"""Gymnasium environments of a scenario with a real shelf."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._program import set_flags

if TYPE_CHECKING:
    from ._gymnasium import FleetEnv, ShelfEnv


def make_vec(
    scenario: str | os.PathLike[str],
    settings: Mapping[str, object] | None = None,
    *,
    max_order: float | None = None,
    warehouse_level: float | None = None,
) -> FleetEnv:
    """A `gymnasium.vector.VectorEnv`, with a sub-environment for each product-location in the order of units.csv.

    A step is a period, an action is the quantity to order, and the reward is minus the period's cost. `settings` changes keys, as for
    `run`. `max_order` is the top of the action space. A warehouse orders by a moving average, or else up to `warehouse_level`.
    """
    from ._gymnasium import FleetEnv

    return FleetEnv(_arguments(scenario, settings, warehouse_level), max_order)


def make(
    scenario: str | os.PathLike[str],
    settings: Mapping[str, object] | None = None,
    *,
    index: int = 0,
    max_order: float | None = None,
    warehouse_level: float | None = None,
) -> ShelfEnv:
    """A `gymnasium.Env` of the sub-environment of `make_vec` that has this index. Its warehouse's other shops use a moving average."""
    from ._gymnasium import ShelfEnv

    recipe = {"scenario": scenario, "settings": settings, "index": index, "max_order": max_order, "warehouse_level": warehouse_level}
    return ShelfEnv([*_arguments(scenario, settings, warehouse_level), f"--index={index}"], max_order, recipe)


def _arguments(scenario: str | os.PathLike[str], settings: Mapping[str, object] | None, warehouse_level: float | None) -> list[str]:
    return [os.fspath(scenario), *set_flags(settings), *([] if warehouse_level is None else [f"--warehouse-level={warehouse_level}"])]
