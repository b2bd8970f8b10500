"""Runs a chain: the shops hold 12, the emptiest are served first, and each warehouse orders up to a level for all its shops together."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

import simcluster

Amounts = NDArray[np.float64]


class Chain(simcluster.Learner):
    def levels(self, episode: int) -> ArrayLike:
        return np.full((self.task.size, self.task.periods), 12)

    def ship(self, episode: int, period: int, stock: Amounts, asked: Amounts) -> ArrayLike:
        assert self.task.warehouses
        shipped = np.zeros_like(asked)
        for shop in np.argsort(-asked, kind="stable"):
            warehouse = self.task.warehouses.of[shop]
            shipped[shop] = min(asked[shop], stock[warehouse])
            stock[warehouse] -= shipped[shop]
        return shipped

    def restock(self, episode: int, period: int, stock: Amounts, due: Amounts, asked: Amounts, position: Amounts) -> ArrayLike:
        assert self.task.warehouses
        in_shops = np.bincount(self.task.warehouses.of, weights=position)
        return np.maximum(self.task.options.get("level", 70) - stock - due.sum(axis=1) - in_shops, 0)


simcluster.serve(Chain)
