"""`fit`, against the real tool."""

import datetime
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import simcluster
from simcluster._program import command

FILES = Path(__file__).parents[2] / "examples" / "orders"


def frame(name: str) -> pd.DataFrame:
    return pd.read_csv(FILES / f"{name}.csv")


def test_frames_give_the_orders_that_their_files_do() -> None:
    files = {"cost-file": "products", "position": "stock", "open-orders": "open-orders", "calendar": "holidays"}
    flags = [f"--{flag}={FILES / name}.csv" for flag, name in files.items()] + [f"--calendar={FILES}/promotions.csv"]
    subprocess.run([*command(), "fit", FILES / "sales.csv", "--out=files", "--horizon=3", "--as-of=2025-12-15", *flags], check=True)

    sales = frame("sales")
    sales = sales.assign(date=pd.to_datetime(sales.date)).set_index(["date", "sku"])
    fit = simcluster.fit(
        sales, cost_file=frame("products"), position=frame("stock").sample(frac=1, random_state=1), open_orders=FILES / "open-orders.csv",
        calendar=[frame("holidays"), frame("promotions")], horizon=3, as_of=pd.Timestamp("2025-12-15"), backtest=None, force=True,
    )

    assert len(fit.orders) == 21 and len(fit.forecast) == 3 * 21 and fit.orders.order.sum() > 0
    for name in ("orders.csv", "forecast.csv"):
        assert (fit.folder / name).read_bytes() == Path("files", name).read_bytes()
    with pytest.raises(FileNotFoundError, match="Nothing asked for backtest.csv"):
        _ = fit.backtest


def test_a_mistake_names_its_frame() -> None:
    sales = pd.Series([3, 4] * 14, pd.date_range("2025-01-06", periods=28))
    with pytest.raises(simcluster.SimClusterError, match=r"^position.csv.*'many'"):
        simcluster.fit(sales, position=pd.DataFrame({"on_hand": ["many"]}), holding=1, lost_sale=[4] * 7, as_of=datetime.date(2025, 2, 3))
    with pytest.raises(TypeError, match="position cannot be a dict"):
        simcluster.fit(sales, position={"on_hand": 3})


def shops() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Twelve weeks and three days. The third shop opens in the last weeks."""
    days = pd.date_range("2025-01-06", periods=87)
    rows = [("tea", shop, day) for shop in "abc" for day in days[70 * (shop == "c") :]]
    sales = pd.DataFrame(rows, columns=["product", "location", "date"])
    stock = pd.DataFrame({"product": "tea", "location": list("abc"), "on_hand": [3, 30, 0], "due_1": [4, 0, 0], "due_2": [0, 0, 5]})
    return sales.assign(sales=np.random.default_rng(1).poisson(5, len(sales)) + 1), stock


class Levels(simcluster.Learner):
    def levels(self, episode: int) -> np.ndarray:
        return np.full((self.task.size, self.task.periods), self.task.options["level"])


class Orders(simcluster.Learner):
    """It tops up to 20 only if it has been shown every sale, tonight's date, and the right shelves."""

    def __init__(self, task: simcluster.Task) -> None:
        self.task, self.sold = task, 0

    def calendar(self, episode: int, periods: simcluster.Periods) -> None:
        self.dates = periods.date

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        self.sold += np.maximum(sales, 0).sum(axis=1)

    def order(self, episode: int, period: int, on_hand: np.ndarray, due: np.ndarray) -> np.ndarray:
        assert list(self.sold[:2]) == self.task.options["sold"] and self.dates[0, period] == np.datetime64("2025-04-03")
        assert due.tolist() == [[4, 0], [0, 0], [0, 5]]
        return np.maximum(20 - on_hand - due.sum(axis=1), 0)


class Acts(simcluster.Learner):
    def act(self, observations: np.ndarray) -> np.ndarray:
        return np.maximum(20 - observations[:, 0] - observations[:, 1], 0)


@pytest.mark.parametrize("learner", [Levels, Orders, Acts])
def test_a_users_learner_writes_the_orders_and_is_backtested_like_the_same_table_of_levels(learner: type[simcluster.Learner]) -> None:
    sales, stock = shops()
    options = {"level": 20, "sold": sales.groupby("location").sales.sum().tolist()[:2]}
    test = {} if learner is Orders else {"backtest": 5, "current": stock[["product", "location"]].assign(max=20)}
    terms = {"holding": 1, "lost_sale": 9, "lead_time": 2, "pack_size": 2}
    fit = simcluster.fit(sales, position=stock, learner=learner, learner_options=options, **terms, **test)

    assert list(fit.orders.order) == [14, 0, 16] and fit.orders.reason.str.startswith("Your own learner").all()
    if test:
        assert learner.__name__ in str(fit.summary["backtest"]) and fit.backtest.cost.min() > 0

        # One with no levels opens with other stock, which the first weeks sell.
        assert list(fit.backtest.saving[: 3 if learner is Levels else 2]) == [0] * (3 if learner is Levels else 2)


def test_a_learners_mistake_stops_a_fit_with_its_traceback() -> None:
    with pytest.raises(simcluster.SimClusterError, match=r"(?s)'Levels' failed in episode 1.*KeyError: 'level'") as failure:
        simcluster.fit(shops()[0], holding=1, lost_sale=9, backtest=2, learner=Levels, out="out")
    assert failure.value.exit_code == 2 and not Path("out").exists()
