import numpy as np

import simcluster


class CensoredPoisson(simcluster.Learner):
    """Learns each weekday's mean demand. On a day that sold out, it counts the demand that its model expects was there."""

    def __init__(self, task: simcluster.Task) -> None:
        self.task = task
        self.units = np.arange(2 * task.max_stock.max() + 1)
        self.mean = np.repeat(task.max_stock[:, None], task.periods, axis=1).astype(float)
        self.records = np.zeros_like(self.mean)

    def chances(self) -> np.ndarray:
        """P(demand = k) for every product-location, period and k."""
        log_factorial = np.log(np.maximum(self.units, 1)).cumsum()
        mean = np.maximum(self.mean, 0.05)[..., None]
        return np.exp(self.units * np.log(mean) - mean - log_factorial)

    def levels(self, episode: int) -> np.ndarray:
        service = self.task.lost_sale / (self.task.lost_sale + self.task.holding)
        best = (self.chances().cumsum(axis=-1) < service[..., None]).sum(axis=-1)
        return np.clip(best, 1, self.task.max_stock[:, None])

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        tail = self.chances() * (self.units >= sales[..., None])
        expected = (tail * self.units).sum(axis=-1) / np.maximum(tail.sum(axis=-1), 1e-300)
        demand = np.where(sales == stock, np.maximum(expected, sales), sales)
        self.records += sales >= 0
        self.mean += np.where(sales >= 0, (demand - self.mean) / np.maximum(self.records, 1), 0)


if __name__ == "__main__":
    simcluster.serve(CensoredPoisson)
