"""Slow, literal answers for the rules of a real shelf, in docs/simulate-a-chain.md. Standard library only."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

Shelf = tuple[int, ...]  # units by periods spent on the shelf, newest first; a single count if nothing expires
Pipeline = tuple[int, ...]  # units on order, the next to arrive first
Rule = Callable[[int, int], int]  # (period from 0, inventory position) -> units wanted


@dataclass(frozen=True)
class Terms:
    holding: float
    lost_sale: float
    order: float = 0
    waste: float = 0
    lead_time: int = 0
    pack_size: int = 1
    capacity: int | None = None
    shelf_life: int | None = None
    issue: str = "fifo"
    order_periods: tuple[int, ...] | None = None  # from 1, as in a scenario


@dataclass
class Totals:
    realised_cost: float = 0
    units_sold: int = 0
    units_lost: int = 0
    units_wasted: int = 0
    orders: int = 0


def step(terms: Terms, shelf: Shelf, pipeline: Pipeline, ordered: int, demand: int) -> tuple[Shelf, Pipeline, float, int, int]:
    """One period: (shelf, pipeline, cost, sold, wasted). The pipeline has lead_time entries, and its first is due now."""
    arriving, *later = (*pipeline, ordered)
    ages, unmet = [shelf[0] + arriving, *shelf[1:]], demand
    for age in reversed(range(len(ages))) if terms.issue == "fifo" else range(len(ages)):
        taken = min(ages[age], unmet)
        ages[age] -= taken
        unmet -= taken
    wasted = 0
    if terms.shelf_life:
        wasted, ages = ages[-1], [0, *ages[:-1]]
    cost = terms.holding * sum(ages) + terms.lost_sale * unmet + terms.waste * wasted + terms.order * (ordered > 0)
    return tuple(ages), tuple(later), cost, demand - unmet, wasted


def up_to(levels: Sequence[int], reorder_points: Sequence[int] | None = None) -> Rule:
    return lambda t, position: levels[t] - position if position <= (reorder_points or levels)[t] else 0


def replay(terms: Terms, periods: int, rule: Rule, demands: Sequence[int | None], opening_stock: int = 0) -> Totals:
    """Plays recorded demand. None is a period with no record: time passes, and nothing is counted."""
    shelf, pipeline, totals = (opening_stock, *[0] * ((terms.shelf_life or 1) - 1)), (0,) * terms.lead_time, Totals()
    for n, demand in enumerate(demands):
        t = n % periods
        wanted = max(rule(t, sum(shelf) + sum(pipeline)), 0) if t + 1 in (terms.order_periods or (t + 1,)) else 0
        packs = -(-wanted // terms.pack_size)
        if terms.capacity is not None:
            packs = min(packs, max(terms.capacity - sum(shelf) - sum(pipeline), 0) // terms.pack_size)
        ordered = packs * terms.pack_size
        shelf, pipeline, cost, sold, wasted = step(terms, shelf, pipeline, ordered, demand or 0)
        if demand is not None:
            totals.realised_cost += cost
            totals.units_sold += sold
            totals.units_lost += demand - sold
            totals.units_wasted += wasted
            totals.orders += ordered > 0
    return totals


def optimal_cost(terms: Terms, masses: Sequence[Sequence[float]], most: int) -> float:
    """Least long-run cost of an episode, by relative value iteration, with the inventory position held to `most`."""
    most = min(most, terms.capacity or most)
    start = (0, (0,) * (terms.shelf_life or 1), (0,) * terms.lead_time)
    number, states = {start: 0}, [start]
    choices: list[list[tuple[float, list[tuple[int, float]]]]] = []
    for t, shelf, pipeline in states:  # grows as states are found
        room = most - sum(shelf) - sum(pipeline) if t + 1 in (terms.order_periods or (t + 1,)) else 0
        choices.append([])
        for ordered in range(0, room + 1, terms.pack_size):
            expected = 0.0
            chances: dict[int, float] = {}
            for demand, mass in enumerate(masses[t]):
                if mass:
                    next_shelf, next_pipeline, cost, _, _ = step(terms, shelf, pipeline, ordered, demand)
                    state = ((t + 1) % len(masses), next_shelf, next_pipeline)
                    if state not in number:
                        number[state] = len(states)
                        states.append(state)
                    expected += mass * cost
                    chances[number[state]] = chances.get(number[state], 0) + mass
            choices[-1].append((expected, list(chances.items())))
    values = [0.0] * len(states)
    while True:
        gains = [min(c + sum(p * values[s] for s, p in moves) for c, moves in options) - v for options, v in zip(choices, values)]
        if max(gains) - min(gains) < 1e-9:
            return gains[0] * len(masses)
        values = [v + gain / 2 for v, gain in zip(values, gains)]  # half steps, because the chain is periodic
