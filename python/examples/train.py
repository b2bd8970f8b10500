"""Trains a small neural network to order for fresh.yaml, by evolution, and then scores it on demand that it has not met.

    python train.py [ROUNDS]
"""

import sys

import numpy as np

import simcluster

ROUNDS, SHOPS, HIDDEN, NOISE, RATE = int(sys.argv[1]) if sys.argv[1:] else 400, 4096, 16, 0.05, 0.02

envs = simcluster.make_vec("fresh.yaml", {"fleet.products": SHOPS, "fleet.locations": 1, "episodes": 8, "warm_up": 0})
COLUMNS = envs.columns
STOCK, PERIOD = [place for place, name in enumerate(COLUMNS) if name.startswith(("age", "due"))], COLUMNS.index("period")


def orders(weights: np.ndarray, observations: np.ndarray) -> np.ndarray:
    """The weights [inputs + 1, HIDDEN, n] may differ for each of the n shops. The inputs are the stock and the weekday."""
    day, stock = int(observations[0, PERIOD]), observations[:, STOCK].T / 4
    hidden = np.tanh(np.einsum("ihn,in->hn", weights[: len(STOCK)], stock) + weights[len(STOCK) + day])
    return np.maximum(np.round(3 + (weights[-1] * hidden).sum(axis=0)), 0)


def rewards(weights: np.ndarray, seed: int) -> np.ndarray:
    observations, total = envs.reset(seed=seed)[0], np.zeros(SHOPS)
    for _ in range(envs.steps):
        observations, reward, *_ = envs.step(orders(weights, observations))
        total += reward
    return total


# Each shop tries a random change of the weights and its opposite, on the same demand. The weights move towards what did better.
random = np.random.default_rng(0)
weights = 0.3 * random.standard_normal((len(STOCK) + envs.task.periods + 1, HIDDEN, 1), np.float32)
direction = np.zeros_like(weights)
for number in range(ROUNDS):
    changes = NOISE * random.standard_normal((*weights.shape[:2], SHOPS), np.float32)
    one, other = rewards(weights + changes, seed=1000 + number), rewards(weights - changes, seed=1000 + number)
    direction = 0.8 * direction + (changes @ (one - other).astype(np.float32))[..., None]
    weights += RATE * (1 - number / ROUNDS) * direction / direction.std()
    if number % 50 == 0:
        print(f"Round {number}: {-one.mean() / envs.steps:.3f} a day", flush=True)
envs.close()


class Trained(simcluster.Learner):
    columns = COLUMNS

    def act(self, observations: np.ndarray) -> np.ndarray:
        return orders(weights, observations)


costs = simcluster.run("fresh.yaml", {"trained": Trained}, "runs/trained", force=True).units.groupby("learner").realised_cost.mean()
print((costs / costs["optimal"]).sort_values().round(3).to_string())
