"""Turns requests into calls of a learner's methods."""

from __future__ import annotations

import os
import reprlib
import time
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from ._frames import Body
from ._learner import Learner, Periods, Task

_NO_DATE = -(2**31)


class _BrokenContract(Exception):
    """A mistake that a traceback would not help with."""


class Batches:
    """The learners of one worker, one for each batch."""

    def __init__(self, learner_class: type[Learner]) -> None:
        self._class = learner_class
        self._open: dict[int, tuple[Learner, int, int, int]] = {}
        self._seconds = 0.0

    def answer(self, request: dict[str, Any], body: Body) -> tuple[dict[str, Any], bytes]:
        self._seconds, answer = 0.0, b""
        for index, call in enumerate(request["calls"]):
            try:
                answer = self._call(request["batch"], call, body)
            except _BrokenContract as mistake:
                return {"error": str(mistake), "call": index}, b""
            except BaseException as failure:  # Even sys.exit() in a learner is its mistake, to be reported.
                return {"error": f"It raised {type(failure).__name__}.", "traceback": _users_traceback(failure), "call": index}, b""
        return {"seconds": self._seconds, "cpu_seconds": time.process_time()}, answer

    def _call(self, batch: int, call: dict[str, Any], body: Body) -> bytes:
        method = call["method"]
        if method == "start":
            task = Task._from_json(call["task"])
            self._open[batch] = (self._class(task), task.size, task.periods, task.warehouses.size if task.warehouses else 0)
            return b""
        if method == "end":
            self._open.pop(batch, None)
            return b""

        learner, size, periods, warehouses = self._open[batch]
        match method:
            case "observe":
                self._timed(learner.observe, call["episode"], body.counts(size, periods), body.counts(size, periods))
            case "announce":
                self._timed(learner.announce, call["episode"], body.counts(size, call["ahead"]) != 0)
            case "calendar":
                days, is_open, promoted, bits, kinds, events = (body.counts(size, call["ahead"]) for _ in range(6))
                dates = np.where(days == _NO_DATE, np.datetime64("NaT", "D"), days.astype("datetime64[D]"))
                prices, names = bits.astype(np.int32).view(np.float32).astype(np.float64), np.array(call["names"], np.str_)
                known = Periods(dates, is_open != 0, promoted != 0, prices, names[kinds], names[events])
                self._timed(learner.calendar, call["episode"], known)
            case "levels":
                return _numbers(self._timed(learner.levels, call["episode"]), (size, periods), "a row of levels")
            case "order":
                shelf = body.counts(size), body.counts(size, call["lead_time"])
                return _numbers(self._timed(learner.order, call["episode"], call["period"], *shelf), (size,), "one quantity")
            case "act":
                columns = dict(zip(call["names"], body.counts(len(call["names"]), size).astype(np.int32).view(np.float32), strict=True))
                if unknown := [name for name in learner.columns if name not in columns]:
                    raise _BrokenContract(f"Its columns have {unknown[0]!r}, which no observation does. Copy those of its environment.")
                return _numbers(self._timed(learner.act, np.array([columns[name] for name in learner.columns]).T), (size,), "one quantity")
            case "ship":
                shipments = self._timed(learner.ship, call["episode"], call["period"], body.amounts(warehouses), body.amounts(size))
                return _numbers(shipments, (size,), "one quantity")
            case "restock":
                chain = body.amounts(warehouses), body.amounts(warehouses, call["lead_time"]), body.amounts(size), body.amounts(size)
                orders = self._timed(learner.restock, call["episode"], call["period"], *chain)
                return _numbers(orders, (warehouses,), "one quantity", owner="warehouse")
            case "save":
                state: object = learner.save()
                if not isinstance(state, bytes):
                    raise _BrokenContract(f"It returned {reprlib.repr(state)}. Return bytes.")
                return state
            case "load":
                learner.load(body.rest())
        return b""

    def _timed(self, method: Callable[..., object], *arguments: object) -> object:
        started = time.perf_counter()
        answer = method(*arguments)
        self._seconds += time.perf_counter() - started
        return answer


def _numbers(answer: object, shape: tuple[int, ...], each: str, owner: str = "product-location") -> bytes:
    """The tool checks the values, so that learners in every language are held to the same rules."""
    wanted = f"Return an array of shape {shape}, with {each} for each {owner}."
    try:
        values = np.asarray(answer, dtype="<f8")
    except (TypeError, ValueError):
        values = None
    if values is None or answer is None:
        raise _BrokenContract(f"It returned {reprlib.repr(answer)}. {wanted}")
    if values.shape not in (shape, (*shape, 1)):
        raise _BrokenContract(f"It returned the shape {values.shape}. {wanted}")
    return values.tobytes()


def _users_traceback(failure: BaseException) -> str:
    trace = traceback.TracebackException.from_exception(failure)
    trace.stack[:] = [frame for frame in trace.stack if os.path.dirname(frame.filename) != os.path.dirname(__file__)]
    return "".join(trace.format())
