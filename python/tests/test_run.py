"""`run`, `resume` and `read`, against the real tool."""

import json
import os
import shlex
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from learners.dp_lcb import DpLcb
from processes import is_running, wait_until

import simcluster
from simcluster._program import command as _tool

UNRULY = shlex.join([sys.executable, str(Path(__file__).parent / "learners" / "unruly.py")])
CHAIN = {
    "episodes": 12,
    "periods": 3,
    "max_stock": 12,
    "fleet": {"products": 4, "locations": 3},
    "costs": {"holding": 1, "lost_sale": {"uniform": [2, 5], "per": "location"}},
    "demand": {"type": "poisson", "mean": {"uniform": [2, 6], "per": "product"}, "season": {"amplitude": 0.4}},
}


def scenario(*learners: dict[str, object], **changes: object) -> str:
    Path("chain.yaml").write_text(json.dumps(CHAIN | {"learners": learners} | changes))
    return "chain.yaml"


def assert_same_rows(table: pd.DataFrame, mine: str, built_in: str, but: list[str]) -> None:
    rows = [table[table.learner == name].drop(columns=["learner", *but]).reset_index(drop=True) for name in (mine, built_in)]
    assert len(rows[0]) >= 12
    pd.testing.assert_frame_equal(*rows, check_exact=True)


def test_dp_lcb_in_python_gives_the_built_in_learners_rows() -> None:
    learners = {"name": "mine", "algorithm": "external"}, {"algorithm": "dp-lcb"}
    limits = [{"learner": "mine", "metric": "decision_p99_seconds", "max": 0}]
    results = simcluster.run(scenario(*learners, thresholds=limits), {"mine": DpLcb}, settings={"episodes": 400})

    # Only the built-in learner shows its counts, and the estimate that it would settle on.
    assert_same_rows(results.units, "mine", "dp-lcb", but=["effective_sample_size"])
    assert_same_rows(results.levels, "mine", "dp-lcb", but=["settled_level"])
    assert results.levels.level.max() < 12
    assert results.summary["thresholds"][0]["held"] is False
    assert results.summary["thresholds"][0]["value"] == results.summary["performance"]["learners"][0]["decision_p99_seconds"]


def test_order_up_to_rules_in_python_cost_what_fixed_does_under_supply() -> None:
    levels = np.array([14, 20, 17])

    class ByOrders(simcluster.Learner):
        def order(self, episode: int, period: int, on_hand: np.ndarray, due: np.ndarray) -> np.ndarray:
            assert due.shape == (self.task.size, self.task.lead_time.max()) and self.task.order_periods[:, period].all()
            return np.maximum(levels[period] - on_hand - due.sum(axis=1), 0)

    class ByLevels(simcluster.Learner):
        def announce(self, episode: int, promoted: np.ndarray) -> None:
            self.announced = episode

        def levels(self, episode: int) -> np.ndarray:
            assert self.announced == episode
            return np.tile(levels, (self.task.size, 1))

    supply = {"lead_time": {"choice": [0, 1, 3], "per": "location"}, "order_periods": [1, 3], "pack_size": 4, "shelf_life": 3}
    learners = [{"name": name, "algorithm": "external"} for name in ("orders", "levels")]
    path = scenario(*learners, {"algorithm": "fixed", "levels": levels.tolist()}, supply=supply, record={"first": 2})
    results = simcluster.run(path, {"orders": ByOrders, "levels": ByLevels}, settings={"costs.waste": 0})

    for name in ("orders", "levels"):
        assert_same_rows(results.units, name, "fixed", but=["effective_sample_size"])
        assert results.table(f"trajectories-{name}.csv").equals(results.table("trajectories-fixed.csv"))


def test_a_class_from_a_notebook_raises_the_tools_message_and_resumes_once_mended() -> None:
    def cell(level: str) -> type[simcluster.Learner]:
        names: dict[str, object] = {"simcluster": simcluster, "np": np, "__name__": "notebook"}
        method = f"def levels(self, episode): return np.full((self.task.size, 3), {level})"
        exec(f"class Mine(simcluster.Learner):\n {method}", names)
        return names["Mine"]

    with pytest.raises(simcluster.SimClusterError, match=r"(?s)'mine' failed in episode 8.*Traceback.*ZeroDivisionError") as failure:
        simcluster.run(scenario({"name": "mine", "algorithm": "external"}), {"mine": cell("5 + 0 // (7 - episode)")}, "out")
    assert failure.value.exit_code == 2

    results = simcluster.resume("out", {"mine": cell("5")})
    assert "The learner mine changed from Mine" in json.dumps(results.summary["notes"])
    assert set(simcluster.read("out").levels.level) == {5}


def test_a_killed_or_hung_run_leaves_no_worker_and_resumes_to_the_same_bytes() -> None:
    def play(out: str, clock: dict[str, object]) -> list[str]:
        Path(out + "-pids").mkdir()
        learner = {"name": "mine", "algorithm": "external", "options": {"pids": out + "-pids", "stall": "stall"}}
        return ["run", scenario(learner, clock=clock, record={"first": 2}), "--out", out, "--learner", f"mine={UNRULY}"]

    subprocess.run([*_tool(), *play("whole", {})], check=True)
    Path("stall").touch()
    with subprocess.Popen([*_tool(), *play("killed", {"episodes_per_tick": 1, "checkpoint_interval": "1ms"})]) as tool:
        wait_until(Path("stall.reached").exists)
        tool.send_signal(signal.SIGKILL)
    wait_until(lambda: not any(map(is_running, os.listdir("killed-pids"))))

    Path("stall.reached").unlink()
    with subprocess.Popen([*_tool(), "resume", "killed", "--learner", f"mine={UNRULY}"], stderr=subprocess.PIPE, text=True) as tool:
        wait_until(Path("stall.reached").exists)
        tool.terminate()
        assert "'mine' gave no answer in levels, in episode 6, so it may hang" in tool.communicate()[1]
    assert not any(map(is_running, os.listdir("killed-pids")))

    Path("stall").unlink()
    with pytest.raises(simcluster.SimClusterError, match="no command for the external learner 'mine'"):
        simcluster.resume("killed")
    simcluster.resume("killed", {"mine": UNRULY})
    for file in ("units.csv", "levels.csv", "regret.csv", "trajectories.csv"):
        assert Path("killed", file).read_bytes() == Path("whole", file).read_bytes()


def test_what_is_missing_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SIMCLUSTER", "no-such-tool")
    with pytest.raises(simcluster.SimClusterError, match="There is no program no-such-tool"):
        simcluster.run("chain.yaml")
    with pytest.raises(TypeError, match="subclass of simcluster.Learner"):
        simcluster.run("chain.yaml", {"mine": dict})
    with pytest.raises(FileNotFoundError, match="has no summary.json"):
        simcluster.read(".")


def test_a_learner_is_told_each_periods_date_promotion_and_shut_days() -> None:
    class Dated(simcluster.Learner):
        def calendar(self, episode: int, periods: simcluster.Periods) -> None:
            self.known = periods

        def levels(self, episode: int) -> np.ndarray:
            day = (self.known.date - np.datetime64("2024-01-01")).astype(int)
            return (day + 10 * self.known.promoted) * self.known.is_open

    Path("sales.csv").write_text("date,sales,promo,open\n2024-01-01,3,,1\n2024-01-02,2,,1\n2024-01-03,4,,1\n2024-01-05,,1,1\n2024-01-06,,,0")
    history = {"demand": {"type": "history", "file": "sales.csv"}, "episodes": 1, "max_stock": 20, "fleet": None}
    results = simcluster.run(scenario({"name": "mine", "algorithm": "external"}, **history), {"mine": Dated})

    assert list(results.levels.level) == [3, 14, 0]


def test_a_learner_is_told_prices_kinds_and_events_from_a_historys_calendars() -> None:
    class Told(simcluster.Learner):
        def calendar(self, episode: int, periods: simcluster.Periods) -> None:
            self.known = periods

        def levels(self, episode: int) -> np.ndarray:
            events = 100 * (self.known.events == "Fair") + 200 * (np.char.find(self.known.events, "New Year") >= 0)
            return (4 * self.known.price).astype(int) + 20 * (self.known.promotion == "flyer") + events

    Path("sales.csv").write_text("date,sales,price\n2023-12-27,3,2\n2023-12-28,2,2\n2023-12-29,4,2\n2023-12-30,,2\n2024-01-01,,2")
    Path("plan.csv").write_text("date,price,promotion\n2023-12-31,1.25,flyer")
    Path("events.csv").write_text("date,event\n2023-12-30,Fair")
    demand = {"type": "history", "file": "sales.csv", "calendar": ["plan.csv", "events.csv"], "holidays": "DE"}
    history = {"demand": demand, "episodes": 1, "max_stock": 300, "fleet": None}
    results = simcluster.run(scenario({"name": "mine", "algorithm": "external"}, **history), {"mine": Told})

    assert list(results.levels.level) == [108, 25, 208]


SESSION = """
import os, resource
import numpy as np
import simcluster
import trained
from trained import Imported

# A trained model's library has threads, which a fork would wait for in vain.
trained.pool.submit(int).result()

class Memory:
    level = 7

class Mine(simcluster.Learner):
    def __init__(self, task):
        self.task, self.memory = task, Memory()

    def levels(self, episode):
        self.load(self.save())
        return np.full((self.task.size, 3), trained.pool.submit(lambda: self.memory.level).result(timeout=20))

Imported.level = 9
resource.setrlimit(resource.RLIMIT_NOFILE, (2048, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
files = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
levels = simcluster.run("chain.yaml", {"mine": Mine, "imported": Imported}, quiet=True).levels
assert set(zip(levels.learner, levels.level)) == {("mine", 7), ("imported", 9)}
"""
TRAINED = """
import concurrent.futures
import numpy as np
import simcluster

pool = concurrent.futures.ThreadPoolExecutor(1)

class Imported(simcluster.Learner):
    level = 0

    def levels(self, episode):
        return np.full((self.task.size, 3), self.level)
"""


def test_a_session_with_threads_many_files_and_a_long_tmpdir_sends_its_classes_as_they_stand() -> None:
    scenario(*({"name": name, "algorithm": "external"} for name in ("mine", "imported")))
    Path("trained.py").write_text(TRAINED)
    (scratch := Path("it's long " * 15).resolve()).mkdir()
    subprocess.run([sys.executable, "-c", SESSION], env=os.environ | {"TMPDIR": str(scratch)}, check=True)
    assert list(scratch.iterdir()) == []


def test_a_class_that_cannot_be_sent_is_named() -> None:
    class Locked(simcluster.Learner):
        lock = threading.Lock()

    with pytest.raises(TypeError, match="Locked uses something that cannot be sent.*lock"):
        simcluster.run("chain.yaml", {"mine": Locked})
