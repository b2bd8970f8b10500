"""What a user writes, and what it is told."""

from __future__ import annotations

import pickle
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Counts = NDArray[np.int64]
Amounts = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class _Terms:
    """The terms of some shelves' suppliers, with a row for each shelf."""

    lead_time: Counts
    order_periods: Flags
    """[n, T]. True where an order may be placed."""
    min_order: Counts
    late: Amounts
    """[n, d + 1]. The chances that an order comes 0 to d periods after its lead time."""
    short_chance: Amounts
    short_share: Amounts
    capacity: Amounts
    """[n]. Infinite where there is no limit, like `shelf_life`."""
    shelf_life: Amounts
    sells_newest_first: Flags
    order_cost: Amounts
    waste_cost: Amounts

    @classmethod
    def _arrays(cls, fields: dict[str, Any]) -> dict[str, Any]:
        kinds = {"Counts": np.int64, "Amounts": np.float64, "Flags": np.bool_}
        values = {name: fields.get(name) for name in cls.__dataclass_fields__}
        values |= {name: [np.inf if limit is None else limit for limit in fields[name]] for name in ("capacity", "shelf_life")}
        declared = {name: kinds.get(str(field.type)) for name, field in cls.__dataclass_fields__.items()}
        return {name: np.array(value, dtype=declared[name]) if declared[name] else value for name, value in values.items()}


@dataclass(frozen=True, eq=False)
class Warehouses(_Terms):
    """The m warehouses of a batch, one for each of its products. Quantities and costs are in the scenario's own units."""

    size: int
    of: Counts
    """[n]. The row of each product-location's warehouse."""
    holding: Amounts
    """[m, T]"""
    pack_size: Amounts


@dataclass(frozen=True, eq=False)
class Task(_Terms):
    """A batch of n product-locations with T periods in an episode. Every array has a row for each product-location.

    Quantities are whole numbers of `step`, which is 1 unless demand is continuous, and costs are for one such step.
    """

    size: int
    periods: int
    episodes: int
    products: list[str]
    locations: list[str]
    options: dict[str, Any]
    """The learner's `options` in the scenario."""
    seeds: Counts
    """[n]. Take all random numbers from these, and a run can be repeated exactly."""
    max_stock: Counts
    step: Amounts
    holding: Amounts
    """[n, T]"""
    lost_sale: Amounts
    """[n, T]"""
    has_supply: bool
    pack_size: Counts
    warehouses: Warehouses | None

    @classmethod
    def _from_json(cls, fields: dict[str, Any]) -> Task:
        warehouses = Warehouses(**Warehouses._arrays(fields["warehouses"])) if fields.get("warehouses") else None
        return cls(**cls._arrays({**fields, "warehouses": warehouses}))


@dataclass(frozen=True, eq=False)
class Periods:
    """What is known of the next k periods, from the start of an episode on. Every array is [n, k]."""

    date: NDArray[np.datetime64]
    """NaT where the sales have no dates."""
    is_open: Flags
    promoted: Flags
    price: NDArray[np.float64]
    """NaN where it is not known."""
    promotion: NDArray[np.str_]
    """The kind of promotion, or an empty text."""
    events: NDArray[np.str_]
    """The names of the period's events, with a vertical bar between them, or an empty text."""


class Learner:
    """A policy for one batch of product-locations. Define `levels`, or with supply `order` or `act`. Time counts from 0."""

    version: ClassVar[str | None] = None
    """Silos refuse a run if their versions differ. The default is a digest of the file that defines the class."""

    columns: ClassVar[Sequence[str]] = ("on_hand", "on_order", "sold", "period", "may_order")
    """What `act` is shown. For a policy that was trained in an environment, set it to that environment's `columns`."""

    def __init__(self, task: Task) -> None:
        self.task = task

    def levels(self, episode: int) -> ArrayLike:
        """The whole numbers [n, T] to order up to in this episode. It is asked once more after the last one, for levels.csv."""
        raise NotImplementedError

    def order(self, episode: int, period: int, on_hand: Counts, due: Counts) -> ArrayLike:
        """The whole quantities [n] to order now. `on_hand` [n] is what the last period left, and `due[:, 0]` arrives in this one.

        With a late supplier, the last d columns of `due` are overdue: they were due in this period, in the one before, and so on.
        """
        raise NotImplementedError

    def act(self, observations: NDArray[np.float32]) -> ArrayLike:
        """In place of `order`: the quantities [n] to order now, given observations as in `make_vec`. Both are in the scenario's units."""
        raise NotImplementedError

    def ship(self, episode: int, period: int, stock: Amounts, asked: Amounts) -> ArrayLike:
        """What each shop is sent [n], given the warehouses' `stock` [m]. Without it, a shortage is shared in proportion."""
        raise NotImplementedError

    def restock(self, episode: int, period: int, stock: Amounts, due: Amounts, asked: Amounts, position: Amounts) -> ArrayLike:
        """What each warehouse orders [m] once it has shipped. `due` is as in `order`, and `position` [n] includes the shipments."""
        raise NotImplementedError

    def observe(self, episode: int, stock: Counts, sales: Counts) -> None:
        """Takes an episode's stock before demand, and its sales, [n, T] each. Both are -1 where there is no record."""

    def announce(self, episode: int, promoted: Flags) -> None:
        """Hears of promotions before an episode's decisions. Column 0 is this episode, and the others are the next few."""

    def calendar(self, episode: int, periods: Periods) -> None:
        """Hears, before an episode's decisions, of its periods and of those that an order may have to last for."""

    def save(self) -> bytes:
        """All that has been learned, for a checkpoint."""
        return pickle.dumps(vars(self), pickle.HIGHEST_PROTOCOL)

    def load(self, state: bytes) -> None:
        """Puts what `save` gave into a learner that has just been made for the same task. A pickle can run any code as it loads."""
        vars(self).update(pickle.loads(state))
