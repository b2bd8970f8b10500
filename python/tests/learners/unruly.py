"""A learner that draws random numbers and remembers, so that lost state shows. The option `fault` makes it misbehave in episode 5.

It also waits there for as long as the file that the option `stall` names exists.
"""

import os
import signal
import time
from pathlib import Path

import numpy as np

import simcluster

print("Printed before serve.", flush=True)


class Unruly(simcluster.Learner):
    shared = np.random.default_rng(1)

    def __init__(self, task: simcluster.Task) -> None:
        self.task = task
        self.fault = task.options.get("fault")
        self.random = [np.random.default_rng(seed) for seed in task.seeds]
        self.mean = np.repeat(task.max_stock[:, None] / 2, task.periods, axis=1)
        if "pids" in task.options:
            Path(task.options["pids"], str(os.getpid())).touch()

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        self.mean += np.where(sales >= 0, (sales - self.mean) / 4, 0)
        if self.fault == "trusts-gaps":
            self.mean = np.where(sales < 0, np.nan, self.mean)

    def levels(self, episode: int) -> object:
        while episode == 5 and (stall := Path(self.task.options.get("stall", ""))).is_file():
            stall.with_suffix(".reached").touch()
            time.sleep(0.05)
        margin = np.array([[random.integers(4)] for random in self.random])
        levels = np.minimum(np.round(self.mean) + margin, self.task.max_stock[:, None])
        return self.misbehave(levels) if episode == 5 or self.fault in ("by-chance", "shares") else levels

    def order(self, episode: int, period: int, on_hand: np.ndarray, due: np.ndarray) -> np.ndarray:
        margin = np.array([random.integers(4) for random in self.random])
        return np.maximum(np.round(3 * self.mean[:, period]) + margin - on_hand - due.sum(axis=1), 0)

    def misbehave(self, levels: np.ndarray) -> object:
        match self.fault:
            case "raise":
                return 1 / 0
            case "shape":
                return levels.T
            case "none":
                return None
            case "nan" | "negative" | "high" | "fraction":
                levels[-1, 1] = {"nan": np.nan, "negative": -1, "high": 1000, "fraction": 2.5}[self.fault]
            case "hang":
                time.sleep(600)
            case "crash":
                os.kill(os.getpid(), signal.SIGKILL)
            case "print":
                print("Printed by Python.")
                os.write(1, b"Written to the descriptor.\n")
            case "by-chance":
                levels[:] = self.shared.integers(10, size=levels.shape)
            case "shares":
                levels[:] = np.minimum(np.round(levels.mean(axis=0)), self.task.max_stock[:, None])
        return levels

    def save(self) -> bytes:
        return b"" if self.fault == "forgets" else super().save()

    def load(self, state: bytes) -> None:
        if self.fault != "forgets":
            super().load(state)


if __name__ == "__main__":
    simcluster.serve(Unruly)
