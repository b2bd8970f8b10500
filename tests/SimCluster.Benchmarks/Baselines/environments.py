"""Steps per CPU second of `simcluster.make_vec`, and of the same shelf in numpy and in plain Python.

    PYTHONPATH=python/src python tests/SimCluster.Benchmarks/Baselines/environments.py [SUB_ENVIRONMENTS]

All give the same observations and rewards, which is checked first. The time is that of both processes, without making the environment.
"""

import json
import math
import resource
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np

import simcluster

SIZE = int(sys.argv[1]) if len(sys.argv) > 1 else 4096
EPISODES, PERIODS, MEAN, LEAD_TIME, LIFE, PACK, LEVEL = 52, 7, 5, 2, 4, 2, 20
HOLDING, LOST_SALE, WASTE, ORDER = 0.125, 4.0, 2.0, 0.5
STEPS, COLUMNS = EPISODES * PERIODS, 5 + LIFE + LEAD_TIME - 1
SCENARIO = {
    "episodes": EPISODES,
    "periods": PERIODS,
    "fleet": {"products": SIZE, "locations": 1},
    "demand": {"type": "poisson", "mean": MEAN},
    "costs": {"holding": HOLDING, "lost_sale": LOST_SALE, "waste": WASTE, "order": ORDER},
    "supply": {"lead_time": LEAD_TIME, "shelf_life": LIFE, "pack_size": PACK},
}

Draw = Callable[[np.random.Generator, int], np.ndarray]
CDF = np.cumsum([math.exp(k * math.log(MEAN) - MEAN - math.lgamma(k + 1)) for k in range(10 * MEAN)])
_ENDS = CDF.searchsorted(np.arange(2**16 + 1) / 2**16, side="right")
GUIDE = np.where(_ENDS[:-1] == _ENDS[1:], _ENDS[:-1], -1).astype(np.float32)


def by_numpy(random: np.random.Generator, rows: int) -> np.ndarray:
    return random.poisson(MEAN, (rows, SIZE)).astype(np.float32)


def by_table(random: np.random.Generator, rows: int) -> np.ndarray:
    """The tool's shortcut: most draws are read from a table, and only the few that fall on a boundary are searched for."""
    bits = random.bit_generator.random_raw(-(-rows * SIZE // 4)).view(np.uint16)[: rows * SIZE]
    demand = GUIDE.take(bits)
    unsure = np.flatnonzero(demand < 0)
    demand[unsure] = CDF.searchsorted((bits[unsure] + random.random(len(unsure))) / 2**16, side="right")
    return demand.reshape(rows, SIZE)


class NumpyShelves:
    """The state is the observation, a column at a time in single precision, and is changed in place. Demand is drawn 28 periods ahead."""

    def __init__(self, draw: Draw) -> None:
        self.draw, self.spare = draw, np.empty((2, SIZE), np.float32)

    def reset(self, seed: int | None = None) -> tuple[np.ndarray, dict[str, Any]]:
        self.random, self.time, self.state = np.random.default_rng(seed), 0, np.zeros((COLUMNS, SIZE), np.float32)
        self.state[2], self.state[4] = -1, 1
        self.rows = list(self.state)
        return self.state.copy().T, {}

    def step(self, actions: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, dict[str, Any]]:
        if self.time == STEPS:
            return self.reset(self.random.integers(2**62))[0], np.zeros(SIZE), np.zeros(SIZE, bool), np.zeros(SIZE, bool), {}
        if actions.shape != (SIZE,) or not (actions.min() >= 0 and actions.max() < np.inf):
            raise ValueError("Bad action.")
        if self.time % 28 == 0:
            self.demand = self.draw(self.random, 28)
        on_hand, on_order, sold, period, _, *rest = self.rows
        ages, due, (wasted, unmet), demand = rest[:LIFE], rest[LIFE:], self.spare, self.demand[self.time % 28]
        ordered = np.ceil(actions / PACK)
        ordered *= PACK

        # Each age is sold from and moved along in one go.
        np.minimum(on_hand, demand, out=sold)
        unmet[:] = demand
        for source, older in zip(ages[::-1], [wasted, *ages[:0:-1]], strict=True):
            taken = np.minimum(source, unmet)
            np.subtract(source, taken, out=older)
            unmet -= taken
        on_hand -= sold
        on_hand -= wasted
        rewards = on_hand * -HOLDING
        rewards -= LOST_SALE * unmet
        rewards -= WASTE * wasted
        rewards -= np.float32(ORDER) * (ordered > 0)

        for sooner, later in zip([ages[0], *due], [*due, ordered], strict=True):
            sooner[:] = later
        on_hand += ages[0]
        on_order += ordered
        on_order -= ages[0]
        self.time += 1
        period[:] = self.time % PERIODS
        return self.state.copy().T, rewards, np.zeros(SIZE, bool), np.full(SIZE, self.time == STEPS), {}

    def close(self) -> None:
        pass


class PlainShelf(gymnasium.Env[np.ndarray, np.ndarray]):
    action_space = gymnasium.spaces.Box(0, 1000, ())
    observation_space = gymnasium.spaces.Box(-1, np.inf, (COLUMNS,))

    def __init__(self, given: np.ndarray | None = None) -> None:
        self.given = given

    def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        self.demand = (self.np_random.poisson(MEAN, STEPS) if self.given is None else self.given).tolist()
        self.time, self.ages, self.due = 0, [0] * LIFE, [0] * (LEAD_TIME - 1)
        return self.observe(-1), {}

    def step(self, action: np.ndarray) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        ordered = PACK * math.ceil(float(action) / PACK)
        unmet = demand = self.demand[self.time]
        for age in reversed(range(LIFE)):
            taken = min(self.ages[age], unmet)
            self.ages[age] -= taken
            unmet -= taken
        cost = WASTE * self.ages.pop() + HOLDING * sum(self.ages) + LOST_SALE * unmet + ORDER * (ordered > 0)
        self.due.append(ordered)
        self.ages.insert(0, self.due.pop(0))
        self.time += 1
        return self.observe(demand - unmet), -cost, False, self.time == STEPS, {}

    def observe(self, sold: float) -> np.ndarray:
        return np.array([sum(self.ages), sum(self.due), sold, self.time % PERIODS, 1, *self.ages, *self.due], np.float32)


def top_up(seen: np.ndarray) -> np.ndarray:
    return np.maximum(LEVEL - seen[:, 0] - seen[:, 1], 0)


def check(path: Path) -> list[np.ndarray]:
    """Gives the orders of a run. A shelf that is never empty shows its demand, which the others are then given."""
    full = simcluster.make_vec(path, {"opening_stock": 1e6, "supply.shelf_life": None, "costs.waste": None})
    full.reset(seed=1)
    demand = np.array([full.step(np.zeros(SIZE))[0][:, 2] for _ in range(STEPS)])
    blocks = iter(np.split(demand, STEPS // 28))
    ours, in_numpy, plain = simcluster.make_vec(path), NumpyShelves(lambda *_: next(blocks)), PlainShelf(demand[:, 0])
    seen, orders = [env.reset(seed=1)[0] for env in (ours, in_numpy, plain)][0], []
    for _ in range(STEPS):
        orders.append(top_up(seen))
        (seen, rewards, *_), theirs, one = ours.step(orders[-1]), in_numpy.step(orders[-1]), plain.step(orders[-1][0])
        assert np.array_equal(seen, theirs[0]) and np.array_equal(rewards, theirs[1])
        assert np.array_equal(seen[0], one[0]) and rewards[0] == one[1]
    full.close()
    ours.close()
    return orders


def cpu_seconds(make: Callable[[], Any], orders: list[np.ndarray], steps: int) -> float:
    def used() -> float:
        return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))

    started, envs = used(), make()
    envs.reset(seed=2)
    for step in range(steps):
        envs.step(orders[step % (STEPS + 1) % STEPS])
    envs.close()
    return used() - started


with tempfile.TemporaryDirectory() as folder:
    (path := Path(folder, "shelf.yaml")).write_text(json.dumps(SCENARIO))
    orders = check(path)
    rivals: dict[str, tuple[Callable[[], Any], int]] = {
        "simcluster.make_vec": (lambda: simcluster.make_vec(path), 20_000),
        "numpy, demand from a table": (lambda: NumpyShelves(by_table), 20_000),
        "numpy, Generator.poisson": (lambda: NumpyShelves(by_numpy), 5_000),
        "SyncVectorEnv, plain Python": (lambda: gymnasium.vector.SyncVectorEnv([PlainShelf] * SIZE), 50),
    }
    rates: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(3):
        for name, (make, steps) in rivals.items():
            rates[name].append(SIZE * steps / (cpu_seconds(make, orders, steps) - cpu_seconds(make, orders, 0)))
    for name, measured in rates.items():
        rate, ours = statistics.median(measured), statistics.median(rates["simcluster.make_vec"])
        print(f"{name:30}{rate / 1e6:8.2f} million steps a CPU second. make_vec makes {ours / rate:.2f} times as many.")
