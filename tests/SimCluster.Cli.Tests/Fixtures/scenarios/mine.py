import numpy as np

import simcluster


class Mine(simcluster.Learner):
    """Holds one more than the mean of all its sales, so a run that lost its state would order differently."""

    version = "1"

    def __init__(self, task: simcluster.Task) -> None:
        self.most = task.max_stock[:, None]
        self.sold = np.zeros((task.size, task.periods), dtype=int)

    def levels(self, episode: int) -> np.ndarray:
        return np.minimum(self.sold // max(episode, 1) + 1 + 4 * (episode == 0), self.most)

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        self.sold += sales


if __name__ == "__main__":
    simcluster.serve(Mine)
