"""Times `fit` beside statsforecast's AutoETS, and scores both: `forecasters.py SALES COPIES SIMCLUSTER`.

SALES is a daily CSV file with product, location, date and sales, and each series is repeated COPIES times under new names. Both methods
see all but the last week. For each of its days they name the demand's 80% point. A unit too many costs 1, and a unit too few costs 4.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from statsforecast.models import AutoETS

KEYS, DAYS = ["product", "location"], 7


def cost(orders: pd.DataFrame, truth: pd.DataFrame) -> float:
    both = truth.merge(orders, how="left", on=[*KEYS, "date"])
    left = both["order"].fillna(0).clip(lower=0).round() - both["sales"]
    return float(np.maximum(left, -4 * left).mean())


def auto_ets(known: pd.DataFrame, dates: list[str]) -> tuple[pd.DataFrame, float]:
    """Its imports and first call are not timed."""
    series = [(key, rows["sales"].to_numpy(float)) for key, rows in known.groupby(KEYS)]
    AutoETS(season_length=DAYS).forecast(series[0][1], DAYS, level=[60])
    started = time.process_time()
    points = [AutoETS(season_length=DAYS).forecast(sales, DAYS, level=[60])["hi-60"] for _, sales in series]
    seconds = time.process_time() - started
    rows = [(*key, *day) for (key, _), week in zip(series, points, strict=True) for day in zip(dates, week, strict=True)]
    return pd.DataFrame(rows, columns=[*KEYS, "date", "order"]), seconds


def fit(known: pd.DataFrame, dates: list[str], tool: str) -> tuple[pd.DataFrame, float]:
    """The whole process is timed. The week is numbered from the file's first day, so its levels are those of the dates."""
    with tempfile.TemporaryDirectory() as folder:
        known.to_csv(f"{folder}/sales.csv", index=False)
        before = os.times()
        command = [tool, "fit", "sales.csv", "--holding", "1", "--lost-sale", "4", "--out", "out"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        after = os.times()
        levels = pd.read_csv(f"{folder}/out/levels.csv", dtype=dict.fromkeys(KEYS, str))
    orders = levels.assign(date=[dates[period - 1] for period in levels["period"]], order=levels["level"])
    return orders[[*KEYS, "date", "order"]], after.children_user + after.children_system - before.children_user - before.children_system


def main(path: Path, copies: int, tool: str) -> None:
    rows = pd.read_csv(path, dtype=dict.fromkeys(KEYS, str))[[*KEYS, "date", "sales"]].sort_values([*KEYS, "date"])
    rows = pd.concat(rows.assign(product=rows["product"] + f" {copy}") for copy in range(copies))
    dates = sorted(rows["date"].unique())
    dates = dates[len(dates) % DAYS :]
    known, truth = rows[rows["date"].isin(dates[:-DAYS])], rows[rows["date"].isin(dates[-DAYS:])]
    for name, (orders, seconds) in {"fit": fit(known, dates[-DAYS:], tool), "AutoETS": auto_ets(known, dates[-DAYS:])}.items():
        print(f"{name}: {seconds:.1f} CPU seconds, cost {cost(orders, truth):.3f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
