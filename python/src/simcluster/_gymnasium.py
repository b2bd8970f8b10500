"""The environments. Only this file needs Gymnasium."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._engine import Engine, Observations
from ._learner import Amounts, Flags

try:
    from gymnasium import Env
    from gymnasium.envs.registration import EnvSpec
    from gymnasium.spaces import Box
    from gymnasium.vector import AutoresetMode, VectorEnv
    from gymnasium.vector.utils import batch_space
except ImportError:
    raise ImportError('The environments need Gymnasium 1.1 or later. Install it, as in pip install "gymnasium>=1.1".') from None

_LARGEST_ORDER = 1_000_000


class _Shelves:
    """What the two kinds of environment have in common."""

    def __init__(self, arguments: list[str], max_order: float | None) -> None:
        if max_order is not None and not 0 < max_order < np.inf:
            raise ValueError(f"max_order cannot be {max_order}. Give a number above 0.")
        self._engine = Engine(arguments)
        self.task = self._engine.task
        """The terms and costs of each product-location, as a `Learner` is told them."""
        self.columns = self._engine.columns
        """The name of each number of an observation."""
        self.steps = self._engine.steps
        """The periods from a reset until the run is truncated."""
        room = float(np.minimum(self.task.capacity * self.task.step, _LARGEST_ORDER).max())
        self._actions = Box(0, max_order or room, (1,), np.float32)
        lowest = np.array([-1 if name.startswith(("sold", "price")) else 0 for name in self.columns], np.float32)
        self._observations = Box(lowest, float(np.finfo(np.float32).max), dtype=np.float32)

    def _start(self, seed: int | None, random: np.random.Generator, options: dict[str, Any] | None) -> Observations:
        if options:
            raise ValueError(f"reset takes no options, such as {next(iter(options))!r}. All the shelves start together.")
        return self._engine.reset(int(random.integers(2**62)) if seed is None else seed)


class ShelfEnv(_Shelves, Env[Observations, ArrayLike]):
    """One product-location."""

    def __init__(self, arguments: list[str], max_order: float | None, recipe: dict[str, Any]) -> None:
        super().__init__(arguments, max_order)
        self.action_space, self.observation_space = self._actions, self._observations
        self.spec = EnvSpec("simcluster/Shelf-v0", "simcluster:make", kwargs=recipe, order_enforce=False, disable_env_checker=True)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observations, dict[str, Any]]:
        super().reset(seed=(seed := _whole(seed)))
        return self._start(seed, self.np_random, options)[0], {}

    def step(self, action: ArrayLike) -> tuple[Observations, float, bool, bool, dict[str, Any]]:
        observations, rewards = self._engine.step(action)
        return observations[0], float(rewards[0]), False, self._engine.steps_left == 0, {}

    def close(self) -> None:
        self._engine.close()


class FleetEnv(_Shelves, VectorEnv[Observations, ArrayLike, Any]):
    """Every product-location. They are all truncated in the same step, and the next one resets them."""

    closed = True
    """Gymnasium closes even one that could not be made."""

    def __init__(self, arguments: list[str], max_order: float | None) -> None:
        super().__init__(arguments, max_order)
        self.num_envs, self.closed = self.task.size, False
        self.metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}
        self.single_action_space, self.single_observation_space = self._actions, self._observations
        self.action_space = batch_space(self._actions, self.num_envs)
        self.observation_space = batch_space(self._observations, self.num_envs)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observations, dict[str, Any]]:
        super().reset(seed=(seed := _whole(seed)))
        return self._start(seed, self.np_random, options), {}

    def step(self, actions: ArrayLike) -> tuple[Observations, Amounts, Flags, Flags, dict[str, Any]]:
        observations, rewards = (self.reset()[0], np.zeros(self.num_envs)) if self._engine.steps_left == 0 else self._engine.step(actions)
        return observations, rewards, np.zeros(self.num_envs, bool), np.full(self.num_envs, self._engine.steps_left == 0), {}

    def close_extras(self, **kwargs: Any) -> None:
        self._engine.close()


def _whole(seed: object) -> int | None:
    if seed is not None and not isinstance(seed, int | np.integer):
        raise TypeError("Give one whole number as the seed. Each product-location gets its own demand from it.")
    return None if seed is None else int(seed)
