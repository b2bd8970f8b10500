"""`fit`, against the real tool."""

import datetime
import subprocess
from pathlib import Path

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
