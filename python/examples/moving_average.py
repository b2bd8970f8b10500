import numpy as np

import simcluster


class MovingAverage(simcluster.Learner):
    """Holds each weekday's mean sales over the last few weeks, and a margin."""

    def __init__(self, task: simcluster.Task) -> None:
        self.task = task
        self.sales = np.full((task.options.get("window", 8), task.size, task.periods), -1)

    def levels(self, episode: int) -> np.ndarray:
        known = self.sales >= 0
        mean = (self.sales * known).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        most = self.task.max_stock[:, None]
        return np.where(known.any(axis=0), np.minimum(np.ceil(mean + np.sqrt(mean)), most), most)

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        self.sales[episode % len(self.sales)] = sales


if __name__ == "__main__":
    simcluster.serve(MovingAverage)
