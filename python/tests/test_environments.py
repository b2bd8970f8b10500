"""`make_vec` and `make`, against the real tool."""

import gc
import json
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import RecordEpisodeStatistics
from processes import is_running, wait_until

import simcluster

LEVEL = 17
FRESH = {"lead_time": {"choice": [0, 1, 3], "per": "location"}, "pack_size": 2, "shelf_life": 3}
BASE = {
    "seed": 5,
    "episodes": 9,
    "periods": 7,
    "opening_stock": 4,
    "costs": {"holding": 0.1, "lost_sale": {"uniform": [2, 5], "per": "location"}, "order": 0.3},
}
INVENTED = BASE | {"fleet": {"products": 2, "locations": 4}, "demand": {"type": "poisson", "mean": {"uniform": [2, 6], "per": "product"}}}
MIXED = INVENTED | {
    "repeats": 2,
    "fleet": {
        "locations": 4,
        "groups": [
            {"name": "fresh", "products": 2, "supply": FRESH, "costs": {"waste": 1}},
            {"name": "alike", "products": 3, "supply": {"lead_time": 2, "shelf_life": 4}, "costs": {"waste": 1}},
            {"name": "late", "products": 1, "supply": {"lead_time": 2, "late": [0.6, 0.3, 0.1], "short": {"chance": 0.2, "share": 0.5}}},
            {"name": "new", "products": 1, "opens": 3, "supply": {"lead_time": 1, "order_periods": [2, 5], "min_order": 6, "capacity": 16}},
            {"name": "loose", "products": 1, "demand": {"type": "gamma", "mean": 3.3, "sd": 2}, "supply": {"lead_time": 1}},
            {"name": "offers", "products": 1, "demand": {"promotions": {"chance": 0.3, "lift": 2}}, "supply": {"lead_time": 1}},
        ],
    },
}
HISTORY = BASE | {"demand": {"type": "history", "file": "sales.csv", "blanks": "no-record"}, "supply": {"lead_time": 1}}
CHAIN = INVENTED | {"supply": {"lead_time": 1}, "warehouse": {"lead_time": 2, "holding": 0.05, "order": 2, "late": [0.7, 0.3]}}


def scenario(keys: dict[str, object]) -> str:
    Path("shops.yaml").write_text(json.dumps(keys))
    return "shops.yaml"


def top_up(observations: np.ndarray) -> np.ndarray:
    return np.maximum(LEVEL - observations[..., 0] - observations[..., 1], 0)


def play(envs: object, policy: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Every reward of a run with the scenario's seed."""
    observations, rewards = envs.reset(seed=5)[0], []
    for step in range(envs.steps):
        observations, reward, terminated, truncated, _ = envs.step(policy(observations))
        assert observations in envs.observation_space and not np.any(terminated) and np.all(truncated) == (step == envs.steps - 1)
        rewards.append(reward)
    return np.array(rewards)


@pytest.mark.parametrize("keys", [MIXED, HISTORY, CHAIN], ids=["invented", "history", "warehouse"])
def test_a_rule_and_a_policy_pay_what_they_pay_in_a_run(keys: dict[str, object]) -> None:
    days = np.datetime64("2025-01-06") + np.arange(63)
    cells = [(day, shop, sold) for shop in range(18) for day, sold in zip(days, np.random.default_rng(shop).poisson(5, 63), strict=True)]
    Path("sales.csv").write_text("date,product,sales\n" + "".join(f"{d},s{shop},{'' if sold == 7 else sold}\n" for d, shop, sold in cells))
    level = 90 if "warehouse" in keys else None
    rule = {"algorithm": "fixed", "levels": LEVEL} | ({"warehouse_level": level} if level else {})
    limits = [{"learner": "fixed", "metric": "fill_rate", "min": 0}]
    path = scenario(keys | {"learners": [rule, {"name": "mine", "algorithm": "external"}], "thresholds": limits})
    envs = simcluster.make_vec(path)
    weights = np.random.default_rng(1).integers(1, 8, len(envs.columns))

    class Erratic(simcluster.Learner):
        """Its orders depend on every column."""

        columns = envs.columns

        def act(self, observations: np.ndarray) -> np.ndarray:
            return np.round(observations) @ weights % 11

    units = simcluster.run(path, {"mine": Erratic}, quiet=True).units
    by_rule = play(simcluster.make_vec(path, warehouse_level=level) if level else envs, top_up)
    for learner, rewards in {"fixed": by_rule, "mine": play(envs, Erratic(envs.task).act)}.items():
        rows = units[units.learner == learner].fillna({"location": ""})
        assert envs.task.products == list(rows["product"]) and envs.task.locations == list(rows.location) and rows.realised_cost.min() > 0

        # A run adds a warehouse's cost once an episode, so there the sums are in another order.
        np.testing.assert_allclose(-rewards.cumsum(axis=0)[-1], rows.realised_cost, rtol=1e-13 if level else 0)
    if keys is MIXED:
        assert np.array_equal(play(simcluster.make(path, index=envs.num_envs - 1), top_up), by_rule[:, -1])


def test_an_observation_holds_what_its_columns_say() -> None:
    supply = {"lead_time": 3, "shelf_life": 3, "order_periods": [1, 2, 4]}
    keys = BASE | {"demand": {"type": "table", "values": [1], "probabilities": [1]}, "supply": supply}
    env = simcluster.make(scenario(keys), {"costs.waste": np.float64(1), "costs.lost_sale": 2})
    assert env.columns == ("on_hand", "on_order", "sold", "period", "may_order", "age_0", "age_1", "age_2", "due_1", "due_2")
    assert list(env.reset(seed=1)[0]) == [4, 0, -1, 0, 1, 4, 0, 0, 0, 0]
    steps = [env.step(order) for order in (5, 6.2, 7, 0)]
    assert [list(step[0]) for step in steps] == [
        [3, 5, 1, 1, 1, 0, 3, 0, 0, 5],
        [2, 12, 1, 2, 0, 0, 0, 2, 5, 7],
        [5, 7, 1, 3, 1, 5, 0, 0, 7, 0],
        [11, 0, 1, 4, 0, 7, 4, 0, 0, 0],
    ]
    assert [step[1] for step in steps] == pytest.approx([-0.6, -0.5, -1, -0.4])


@pytest.mark.filterwarnings("ignore:.*symmetric and normalized")
@pytest.mark.filterwarnings("error")
def test_one_shop_behind_a_warehouse_passes_gymnasiums_checks() -> None:
    check_env(simcluster.make(scenario(CHAIN), index=6, max_order=40))


def test_seeds_autoreset_bad_actions_and_close_follow_the_conventions() -> None:
    envs = simcluster.make_vec(scenario(INVENTED | {"episodes": 1, "supply": {"lead_time": 0}}))
    with pytest.raises(RuntimeError, match="Call reset"):
        envs.step(np.zeros(8))

    counted = RecordEpisodeStatistics(envs)

    def two_runs(seed: int) -> np.ndarray:
        first, _ = counted.reset(seed=seed)
        steps = [counted.step(np.full((8, 1), 4)) for _ in range(15)]
        assert [step[3].all() for step in steps] == [*[False] * 6, True, *[False] * 7, True]
        assert np.array_equal(steps[7][0], first) and not steps[7][1].any() and set(steps[14][4]["episode"]["l"]) == {7}
        return np.array([step[1] for step in steps])

    rewards = two_runs(1)
    assert np.array_equal(rewards, two_runs(1)) and not np.array_equal(rewards, two_runs(2))
    assert not np.array_equal(rewards[:7], rewards[8:])

    envs.reset(seed=1)
    ones = np.ones(7)
    for action, words in [
        (ones, r"shape \(7,\)"), (3, r"shape \(\)"), (np.ones((1, 8)), "shape"), (None, "as numbers"), (["1"] * 8, "as numbers"),
        ([*ones, np.nan], "orders nan for .* row 7"), ([-1, *ones], "orders -1.0 for .* row 0"), ([np.inf, *ones], "orders inf"),
    ]:
        with pytest.raises(ValueError, match=words):
            envs.step(action)
    assert np.array_equal(envs.step([4] * 8)[1], rewards[0])

    envs.close()
    envs.close()
    assert not is_running(str(envs._engine._tool.pid))
    with pytest.raises(RuntimeError, match="is closed"):
        envs.step(np.zeros(8))


@pytest.mark.parametrize(("settings", "words"), [({}, "needs a real shelf"), ({"sweep.supply.lead_time": [1, 2]}, "sweeps supply.lead")])
def test_a_scenario_with_no_environment_is_refused(settings: dict[str, object], words: str) -> None:
    with pytest.raises(simcluster.SimClusterError, match=words):
        simcluster.make_vec(scenario(INVENTED), {"costs.order": None} | settings)


def test_no_process_or_file_outlives_its_environment() -> None:
    path = scenario(INVENTED)
    forgotten = simcluster.make(path)._engine._tool.pid
    gc.collect()
    assert not is_running(str(forgotten))

    (scratch := Path("scratch").resolve()).mkdir()
    script = "import os, simcluster; e = simcluster.make('shops.yaml'); print(e._engine._tool.pid, flush=True); os.kill(os.getpid(), 9)"
    killed = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, env=os.environ | {"TMPDIR": str(scratch)})
    wait_until(lambda: not is_running(str(int(killed.stdout))))
    assert list(scratch.iterdir()) == []

    env = simcluster.make(path)
    os.kill(env._engine._tool.pid, signal.SIGKILL)
    with pytest.raises(simcluster.SimClusterError, match="ended with exit code -9"):
        env.reset()
