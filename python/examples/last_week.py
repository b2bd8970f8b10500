import numpy as np

import simcluster


class LastWeekPlusTwo(simcluster.Learner):
    """Holds two more than was sold a week ago. It does so little that it shows what SimCluster's own work costs."""

    def __init__(self, task: simcluster.Task) -> None:
        self.task = task
        self.next = np.repeat(task.max_stock[:, None], task.periods, axis=1)

    def levels(self, episode: int) -> np.ndarray:
        return self.next

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        self.next = np.minimum(sales + 2, self.task.max_stock[:, None])


if __name__ == "__main__":
    simcluster.serve(LastWeekPlusTwo)
