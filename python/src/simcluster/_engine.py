"""The tool's process behind an environment."""

from __future__ import annotations

import contextlib
import json
import mmap
import os
import reprlib
import struct
import subprocess
import tempfile
import warnings
import weakref
from typing import IO

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _program
from ._learner import Amounts, Task

Observations = NDArray[np.float32]

_VERSION = 1
_LARGEST_ORDER = 1e12
_REQUEST = struct.Struct("<cq")
_STEP = _REQUEST.pack(b"S", 0)


class Engine:
    """Orders, rewards and observations lie in a file that both processes have mapped. The pipes only say whose turn it is.

    The process ends with this object. If Python is killed, it ends because its standard input does.
    """

    def __init__(self, arguments: list[str]) -> None:
        command = [*_program.command(), "environment", *arguments]
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - It lasts as long as the process.
        self._tool = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, start_new_session=True)
        self._end = weakref.finalize(self, _end, self._tool, self._log, os.getpid())
        self._is_asked = False
        self.steps_left: int | None = None
        """None until a reset has been finished."""
        try:
            self._connect()
        except BaseException:
            self.close()
            raise

    def reset(self, seed: int) -> Observations:
        if not 0 <= seed < 2**63:
            raise ValueError(f"The seed {seed} will not do. Give a whole number from 0 to 2**63 - 1.")
        self._settle()
        self.steps_left = None
        self._ask(_REQUEST.pack(b"R", seed))
        self.steps_left = self.steps
        return self._columns.copy().T

    def step(self, orders: ArrayLike) -> tuple[Observations, Amounts]:
        self._settle()
        if not self.steps_left:
            raise RuntimeError("The run has ended. Call reset." if self.steps_left == 0 else "Call reset before step.")
        self._take(orders)
        self.steps_left -= 1
        self._ask(_STEP)
        return self._columns.copy().T, self._rewards.copy()

    def close(self) -> None:
        self.steps_left = None
        self._end()

    def _connect(self) -> None:
        assert self._tool.stdin and self._tool.stdout
        if not (line := self._tool.stdout.readline()).startswith(b"{"):
            raise self._failure()
        greeting = json.loads(line)
        if greeting["version"] != _VERSION:
            raise _program.SimClusterError("The tool and this package are of different versions. Upgrade the older.")
        self.task = Task._from_json(greeting["task"])
        self.columns: tuple[str, ...] = tuple(greeting["columns"])
        self.steps: int = greeting["steps"]
        self._requests, self._replies = self._tool.stdin.fileno(), self._tool.stdout.fileno()

        # Windows shares a file that is deleted on closing only with those who open it in the same way.
        with open(os.open(greeting["file"], os.O_RDWR | getattr(os, "O_TEMPORARY", 0)), "r+b") as file:
            shared = mmap.mmap(file.fileno(), 0)
        with contextlib.suppress(OSError):
            os.unlink(greeting["file"])
        size = self.task.size
        self._orders, self._rewards = np.frombuffer(shared, np.float64, 2 * size).reshape(2, size)
        self._columns = np.frombuffer(shared, np.float32, offset=16 * size).reshape(len(self.columns), -1)[:, :size]
        for note in self._said([]):
            warnings.warn(note.removeprefix("warning: "), stacklevel=5)

    def _take(self, orders: ArrayLike) -> None:
        size = len(self._orders)
        try:
            given = np.asarray(orders)
        except ValueError:
            given = np.asarray(None)
        if given.dtype.kind not in "fiu":
            raise ValueError(f"The action {reprlib.repr(orders)} will not do. Give the quantities to order, as numbers.")
        if given.shape not in ((size,), (size, 1)) and not (size == 1 and given.ndim == 0):
            raise ValueError(f"The action has the shape {given.shape}. Give one quantity for each product-location, as ({size},).")
        self._orders[:] = given.reshape(size)
        if not (self._orders.min() >= 0 and self._orders.max() <= _LARGEST_ORDER):
            place = int(np.argmin((self._orders >= 0) & (self._orders <= _LARGEST_ORDER)))
            shop = f"{self.task.products[place]!r} in {self.task.locations[place]!r}"
            raise ValueError(f"The action orders {self._orders[place]} for {shop}, in row {place}. Give a number from 0 to 10**12.")

    def _ask(self, request: bytes) -> None:
        try:
            os.write(self._requests, request)
        except OSError:
            raise self._failure() from None
        self._is_asked = True
        self._settle()

    def _settle(self) -> None:
        """Waits for the reply that is owed. Ctrl-C may have left one behind."""
        if not self._end.alive:
            raise RuntimeError("The environment is closed. Make a new one.")
        if self._is_asked and not os.read(self._replies, 1):
            raise self._failure()
        self._is_asked = False

    def _said(self, errors: list[str]) -> list[str]:
        self._log.seek(0)
        return list(_program.without_errors(self._log, errors))

    def _failure(self) -> _program.SimClusterError:
        exit_code = self._tool.wait()
        errors: list[str] = []
        others = self._said(errors)
        self.close()
        return _program.failure(errors + (others if exit_code != 2 else []), exit_code)


def _end(tool: subprocess.Popen[bytes], log: IO[bytes], owner: int) -> None:
    """A fork of the owner has a copy of the engine, but must leave its process alone."""
    with tool if os.getpid() == owner else contextlib.nullcontext(), log:
        if os.getpid() == owner:
            tool.terminate()
