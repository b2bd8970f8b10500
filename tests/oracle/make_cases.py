"""Draws random problems, and writes them with the oracle's answers to the Cases folder of SimCluster.Core.Tests."""

import argparse
import json
import math
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import oracle

CASES = Path(__file__).resolve().parent.parent / "SimCluster.Core.Tests" / "Cases"
ESTIMATORS = ("period-wise", "aggregated")
TIGHT_EPISODES = 80  # The tight bound moves levels early, and is slow to find by halving.

Case = dict[str, object]


@dataclass(frozen=True)
class Problem:
    max_stock: int
    masses: list[list[float]]
    costs: oracle.Costs

    @property
    def model(self) -> list[oracle.Cdf]:
        return [oracle.cdf_of(period) for period in self.masses]

    def fields(self) -> Case:
        return {"max_stock": self.max_stock, "holding": self.costs.holding, "lost_sale": self.costs.lost_sale, "masses": self.masses}

    def draw_demand(self, rng: random.Random, episodes: int) -> list[list[int]]:
        return [[rng.choices(range(len(period)), period)[0] for period in self.masses] for _ in range(episodes)]


def draw_problem(rng: random.Random) -> Problem:
    """Quiet periods often follow busy ones. Leftover stock then matters, and solving each period alone gives the wrong levels."""
    periods, cap = rng.choice([1, 2, 3, 5, 7]), rng.choice([1, 3, 4, 8, 9, 17, 33])
    masses = []
    for _ in range(periods):
        top = rng.choice([cap, cap, max(cap // 4, 1)])
        weights = [rng.choice([0, 0, 1, 2, 5]) * (demand <= top) for demand in range(cap + 1)]
        weights[rng.randint(0, top)] += 1
        masses.append([weight / sum(weights) for weight in weights])
    costs = oracle.Costs([rng.choice([0, 0.1, 1, 1, 2]) for _ in masses], [rng.choice([0, 0.3, 3, 3, 9]) for _ in masses])
    has_costs = any(costs.holding + costs.lost_sale)
    return Problem(cap, masses, costs) if has_costs else draw_problem(rng)


def solve_case(rng: random.Random) -> Case:
    problem = draw_problem(rng)
    best = oracle.solve(problem.model, problem.costs)
    other = [rng.randint(0, problem.max_stock) for _ in problem.masses]
    return problem.fields() | {
        "levels": best,
        "cost": oracle.cost(problem.model, problem.costs, best)[0],
        "other_levels": other,
        "other_gap": oracle.gap(problem.model, problem.costs, other),
    }


def online_case(rng: random.Random) -> Case:
    problem = draw_problem(rng)
    demand = problem.draw_demand(rng, episodes=200)
    runs = []
    for algorithm, estimator in product(("dp-lcb", "greedy", "kaplan-meier"), ESTIMATORS):
        *played, next_levels = oracle.learn(demand, problem.max_stock, problem.costs, algorithm, estimator == "aggregated")
        regret = oracle.regret(problem.model, problem.costs, played)
        runs.append({"algorithm": algorithm, "estimator": estimator, "next_levels": next_levels, "regret": regret})
    tight_runs = []
    for estimator in ESTIMATORS:
        *played, next_levels = oracle.learn_tight(demand[:TIGHT_EPISODES], problem.max_stock, problem.costs, estimator == "aggregated")
        regret = oracle.regret(problem.model, problem.costs, played)
        run = {"algorithm": "dp-lcb", "estimator": estimator, "episodes": TIGHT_EPISODES, "next_levels": next_levels, "regret": regret}
        tight_runs.append(run)
    return problem.fields() | {"demand": demand, "runs": runs, "tight_runs": tight_runs}


def offline_case(rng: random.Random) -> Case:
    problem = draw_problem(rng)
    reach = rng.choice([problem.max_stock, problem.max_stock // 2])
    log = [oracle.play([rng.randint(0, reach) for _ in demands], demands) for demands in problem.draw_demand(rng, episodes=150)]
    size = oracle.effective_sample_size(problem.model, problem.costs, log)
    fits = []
    for algorithm, estimator in product(("dp-ucb", "greedy", "kaplan-meier"), ESTIMATORS):
        levels = oracle.fit(log, problem.max_stock, problem.costs, algorithm, estimator == "aggregated")
        fits.append({"algorithm": algorithm, "estimator": estimator, "levels": levels})
    tight_fits = []
    for estimator in ESTIMATORS:
        models = (oracle.tight(log, problem.max_stock, estimator == "aggregated", upper) for upper in (True, False))
        low, high = (oracle.solve(model, problem.costs) for model in models)
        tight_fits.append({"algorithm": "dp-ucb", "estimator": estimator, "levels": low, "high_levels": high})
    known_size = size if math.isfinite(size) else None
    return problem.fields() | {"log": log, "effective_sample_size": known_size, "fits": fits, "tight_fits": tight_fits}


def file_of(name: str, make_case: Callable[[random.Random], Case], count: int) -> bytes:
    """A JSON array with one case on each line. The file's name is the seed."""
    rng = random.Random(name)
    lines = ",\n".join(json.dumps(make_case(rng), separators=(",", ":")) for _ in range(count))
    return f"[\n{lines}\n]\n".encode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file differs from what would be written")
    only_check = parser.parse_args().check
    for name, make_case, count in (("solve", solve_case, 60), ("online", online_case, 16), ("offline", offline_case, 12)):
        path, content = CASES / f"{name}.json", file_of(name, make_case, count)
        if not only_check:
            path.write_bytes(content)
        elif not path.exists() or path.read_bytes() != content:
            sys.exit(f"{path} is not what the oracle gives. Run this script without --check to write it again.")


if __name__ == "__main__":
    main()
