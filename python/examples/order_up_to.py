import numpy as np

import simcluster


class OrderUpTo(simcluster.Learner):
    """Tops the shelf and the open orders up to a level."""

    def order(self, episode: int, period: int, on_hand: np.ndarray, due: np.ndarray) -> np.ndarray:
        level: int = self.task.options.get("level", 30)
        return np.maximum(level - on_hand - due.sum(axis=1), 0)


if __name__ == "__main__":
    simcluster.serve(OrderUpTo)
