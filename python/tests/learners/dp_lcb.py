"""The paper's DP-LCB with a period-wise estimate, for a batch whose product-locations have one max_stock."""

import numpy as np

import simcluster


class DpLcb(simcluster.Learner):
    def __init__(self, task: simcluster.Task) -> None:
        self.task = task
        self.cap = int(task.max_stock.max())
        self.revealing = np.zeros((task.size, task.periods, self.cap))
        self.at_most = np.zeros_like(self.revealing)
        self.model = np.zeros_like(self.revealing)

    def observe(self, episode: int, stock: np.ndarray, sales: np.ndarray) -> None:
        level = np.arange(self.cap)
        self.revealing += level < stock[..., None]
        self.at_most += (level < stock[..., None]) & (level >= sales[..., None])
        records = np.maximum(self.revealing, 1)
        share, margin = self.at_most / records, np.log(self.cap * self.task.periods * self.task.episodes**2 / 0.05) / records
        bound = share - np.sqrt(share * (1 - share) * margin) - margin
        self.model = np.maximum(self.model, np.maximum.accumulate(bound, axis=-1))

    def levels(self, episode: int) -> np.ndarray:
        task, stock = self.task, np.arange(self.cap + 1)
        left, missed = np.maximum(stock[:, None] - stock, 0), np.maximum(stock - stock[:, None], 0)
        tie = 1e-9 * (task.holding.max(axis=1) + task.lost_sale.max(axis=1))[:, None]
        future, levels = np.zeros((task.size, self.cap + 1)), np.empty((task.size, task.periods))
        for period in reversed(range(task.periods)):
            masses = np.diff(self.model[:, period], prepend=0, append=1)
            paid = task.holding[:, period, None, None] * left + task.lost_sale[:, period, None, None] * missed + future[:, left]
            values = (paid * masses[:, None, :]).sum(axis=-1)
            levels[:, period] = (np.diff(values, append=np.inf) >= -tie).argmax(axis=1)
            future = np.minimum.accumulate(values[:, ::-1], axis=1)[:, ::-1]
        return levels


if __name__ == "__main__":
    simcluster.serve(DpLcb)
