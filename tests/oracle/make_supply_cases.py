"""Writes the cases of a real shelf: replays of fixed rules, and least long-run costs."""

import json
import random
from dataclasses import asdict

from make_cases import CASES
from supply import Terms, optimal_cost, replay, up_to


def random_terms(rng: random.Random, periods: int, most_lead: int, lives: list[int | None]) -> Terms:
    days = tuple(sorted(rng.sample(range(1, periods + 1), rng.randint(1, periods))))
    life = rng.choice(lives)
    return Terms(
        holding=rng.choice([0.25, 1]),
        lost_sale=rng.choice([2, 4, 9]),
        order=rng.choice([0, 0, 3]),
        waste=rng.choice([1, 2.5]) if life else 0,
        lead_time=rng.randint(0, most_lead),
        pack_size=rng.choice([1, 1, 2, 3]),
        capacity=rng.choice([None, None, 4 + 2 * most_lead]),
        shelf_life=life,
        issue=rng.choice(["fifo", "lifo"]) if life else "fifo",
        order_periods=days,
    )


def replay_case(rng: random.Random) -> dict[str, object]:
    periods = rng.choice([1, 3, 7])
    terms = random_terms(rng, periods, 9, [None, None, 1, 2, 5])
    levels = [rng.randint(4, 30) for _ in range(periods)]
    points = [level - rng.choice([0, 0, 3]) for level in levels]
    demands = [None if rng.random() < 0.05 else rng.randint(0, 9) for _ in range(42)]
    opening = rng.choice([0, 7])
    totals = replay(terms, periods, up_to(levels, points), demands, opening)
    return {
        "terms": asdict(terms),
        "periods": periods,
        "levels": levels,
        "reorder_points": points,
        "opening_stock": opening,
        "demands": demands,
        "totals": asdict(totals),
    }


def solve_case(rng: random.Random) -> dict[str, object]:
    periods = rng.choice([1, 2, 3])
    terms = random_terms(rng, periods, 2, [None, None, 1, 2])
    weights = [[rng.randint(1, 5) for _ in range(3)] for _ in range(periods)]
    masses = [[weight / sum(row) for weight in row] for row in weights]
    cost, wider = optimal_cost(terms, masses, 14), optimal_cost(terms, masses, 17)
    assert abs(cost - wider) < 1e-7, "the bound on the position binds"
    return {"terms": asdict(terms), "masses": masses, "cost": cost}


if __name__ == "__main__":
    rng = random.Random(10)
    for name, make_case, count in (("replays", replay_case, 40), ("optima", solve_case, 20)):
        lines = ",\n".join(json.dumps(make_case(rng), separators=(",", ":")) for _ in range(count))
        (CASES / f"supply-{name}.json").write_text(f"[\n{lines}\n]\n")
