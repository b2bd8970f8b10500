"""Slow, literal answers to the paper's mathematics, with which the C# tests compare SimCluster's.

The oracle runs the Bellman equation on values, and SimCluster runs the slope recursion, so a mistake in either makes them disagree.
It uses only the standard library. A model has one CDF for each period, F(0) to F(M - 1), where M is the largest stock.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

Cdf = list[float]
Levels = list[int]
Record = tuple[int, int]  # The stock after ordering, and the sales.
Log = list[list[Record]]  # Records by episode and period.

DELTA = 0.05


@dataclass(frozen=True)
class Costs:
    holding: list[float]
    lost_sale: list[float]

    @property
    def tie(self) -> float:
        """Two levels whose costs differ by less than this are equally good."""
        return 1e-9 * (max(self.holding) + max(self.lost_sale))


def add_up(values: Iterable[float]) -> float:
    """Adds from left to right. The built-in sum rounds differently since Python 3.12, which would change the cases' last digits."""
    total = 0.0
    for value in values:
        total += value
    return total


def cdf_of(masses: list[float]) -> Cdf:
    return list(accumulate(masses))[:-1]


def masses_of(cdf: Cdf) -> list[float]:
    return [high - low for low, high in pairwise([0.0, *cdf, 1.0])]


def order_up_to_values(cdf: Cdf, h: float, b: float, future: list[float]) -> list[float]:
    """For each stock y from 0 to M, this period's expected cost plus the future cost of what is left over."""
    masses = [(d, p) for d, p in enumerate(masses_of(cdf)) if p]
    return [add_up(p * (h * max(y - d, 0) + b * max(d - y, 0) + future[max(y - d, 0)]) for d, p in masses) for y in range(len(cdf) + 1)]


def solve(model: list[Cdf], costs: Costs) -> Levels:
    cap = len(model[0])
    future, levels = [0.0] * (cap + 1), []
    for t in reversed(range(len(model))):
        w = order_up_to_values(model[t], costs.holding[t], costs.lost_sale[t], future)
        levels.append(next((y for y in range(cap) if w[y + 1] - w[y] >= -costs.tie), cap))
        future = [min(w[x:]) for x in range(cap + 1)]
    return levels[::-1]


def cost(model: list[Cdf], costs: Costs, levels: Levels) -> list[float]:
    """The expected cost of an episode under these levels, from each opening stock from 0 to M."""
    future = [0.0] * (len(model[0]) + 1)
    for t in reversed(range(len(model))):
        w = order_up_to_values(model[t], costs.holding[t], costs.lost_sale[t], future)
        future = [w[max(x, levels[t])] for x in range(len(w))]
    return future


def gap(model: list[Cdf], costs: Costs, levels: Levels) -> float:
    best = cost(model, costs, solve(model, costs))
    return max(paid - least for paid, least in zip(cost(model, costs, levels), best, strict=True))


def filtered(records: list[Record], cap: int, sign: int, log_term: float) -> Cdf:
    """The filtered estimate, moved up by its confidence radius if sign is 1, down if it is -1, and not at all if it is 0."""
    cdf, floor = [], 0.0
    for j in range(cap):
        revealed = [sales <= j for stock, sales in records if stock > j]
        share = sum(revealed) / len(revealed) if revealed else 1.0
        n = max(len(revealed), 1)
        radius = math.sqrt(share * (1 - share) * log_term / n) + log_term / n
        floor = min(1.0, max(floor, share + sign * radius))
        cdf.append(floor)
    return cdf


@cache
def lowest_chance(hits: int, tosses: int, estimates: int) -> float:
    """The lowest chance of a hit that `confidence: tight` does not rule out, found by halving."""
    if hits == 0:
        return 0.0
    share, misses = hits / tosses, tosses - hits
    allowance = math.log(2 * math.sqrt(tosses) * estimates / DELTA)
    ruled_out, allowed = 0.0, share
    for _ in range(40):
        chance = (ruled_out + allowed) / 2
        divergence = hits * math.log(share / chance) + (misses * math.log((1 - share) / (1 - chance)) if misses else 0)
        if divergence > allowance:
            ruled_out = chance
        else:
            allowed = chance
    return ruled_out


def tight(log: Log, cap: int, aggregated: bool, upper: bool) -> list[Cdf]:
    """The upper or lower model of `confidence: tight`. A high chance of a hit is a low chance of a miss."""
    periods = len(log[0])
    rows = by_period(log, aggregated)[: 1 if aggregated else periods]
    model = []
    for records in rows:
        bounds = []
        for j in range(cap):
            revealed = [sales <= j for stock, sales in records if stock > j]
            lowest = lowest_chance(revealed.count(not upper), len(revealed), cap * len(rows))
            bounds.append(1 - lowest if upper else lowest)
        model.append(list(accumulate(bounds, max)))
    return model * periods if aggregated else model


def kaplan_meier(records: list[Record], cap: int) -> Cdf:
    cdf, survival = [], 1.0
    for j in range(cap):
        at_risk = [sales == j for stock, sales in records if stock > j and sales >= j]
        survival *= 1 - sum(at_risk) / len(at_risk) if at_risk else 0.0
        cdf.append(1 - survival)
    return cdf


def by_period(log: Log, aggregated: bool) -> list[list[Record]]:
    """The records from which each period's demand is estimated: its own, or those of all periods."""
    if aggregated:
        return [[record for episode in log for record in episode]] * len(log[0])
    return [list(period) for period in zip(*log, strict=True)]


def fit(log: Log, cap: int, costs: Costs, algorithm: str, aggregated: bool) -> Levels:
    """The levels that dp-ucb, greedy or kaplan-meier learns from a log."""
    if algorithm == "kaplan-meier":
        return solve([kaplan_meier(records, cap) for records in by_period(log, aggregated)], costs)
    log_term = math.log(cap * len(log[0]) * len(log) / DELTA)
    sign = {"dp-ucb": 1, "greedy": 0}[algorithm]
    return solve([filtered(records, cap, sign, log_term) for records in by_period(log, aggregated)], costs)


def play(levels: Levels, demands: list[int]) -> list[Record]:
    """The records of one episode that opens with no stock."""
    stock, records = 0, []
    for level, demand in zip(levels, demands, strict=True):
        stock = max(stock, level)
        sales = min(stock, demand)
        records.append((stock, sales))
        stock -= sales
    return records


def learn(demand: list[list[int]], cap: int, costs: Costs, algorithm: str, aggregated: bool) -> list[Levels]:
    """The levels that dp-lcb, greedy or kaplan-meier plays in each episode of this demand, and then those that it would play next."""
    periods = len(demand[0])
    log_term = math.log(cap * periods * len(demand) ** 2 / DELTA)
    model, policies = [[0.0] * cap] * periods, [[cap] * periods]
    log: Log = []
    for episode in demand:
        log.append(play(policies[-1], episode))
        if algorithm == "dp-lcb":
            fresh = [filtered(records, cap, -1, log_term) for records in by_period(log, aggregated)]
            model = [list(map(max, old, new)) for old, new in zip(model, fresh, strict=True)]
            policies.append(solve(model, costs))
        else:
            policies.append(fit(log, cap, costs, algorithm, aggregated))
    return policies


def learn_tight(demand: list[list[int]], cap: int, costs: Costs, aggregated: bool) -> list[Levels]:
    """The same for dp-lcb with `confidence: tight`."""
    periods = len(demand[0])
    model, policies = [[0.0] * cap] * periods, [[cap] * periods]
    log: Log = []
    for episode in demand:
        log.append(play(policies[-1], episode))
        model = [list(map(max, old, new)) for old, new in zip(model, tight(log, cap, aggregated, upper=False), strict=True)]
        policies.append(solve(model, costs))
    return policies


def regret(model: list[Cdf], costs: Costs, policies: list[Levels]) -> float:
    gaps = {levels: gap(model, costs, list(levels)) for levels in set(map(tuple, policies))}
    return add_up(gaps[tuple(levels)] for levels in policies)


def effective_sample_size(model: list[Cdf], costs: Costs, log: Log) -> float:
    """The period-wise effective sample size of a log. It is infinite if the optimal policy holds no stock."""
    cap, total = len(model[0]), 0.0
    stock = [1.0] + [0.0] * cap
    for cdf, level, records in zip(model, solve(model, costs), by_period(log, aggregated=False), strict=True):
        stock = [0.0] * level + [add_up(stock[: level + 1])] + stock[level + 1 :]
        total += add_up(add_up(stock[j + 1 :]) / max(sum(y > j for y, _ in records), 1) for j in range(cap))
        left = [0.0] * (cap + 1)
        for y, share in enumerate(stock):
            for d, mass in enumerate(masses_of(cdf)):
                left[max(y - d, 0)] += share * mass
        stock = left
    return cap * len(model) / total if total else math.inf
