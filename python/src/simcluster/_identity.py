"""How a learner introduces itself, so that a changed one is noticed."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from ._learner import Learner


def describe(learner_class: type[Learner]) -> dict[str, Any]:
    if not (isinstance(learner_class, type) and issubclass(learner_class, Learner)):
        raise TypeError(f"Give a subclass of simcluster.Learner, the class itself, and not {learner_class!r}.")
    return {
        "name": learner_class.__name__,
        "version": str(learner_class.version or _digest(learner_class)),
        "columns": list(learner_class.columns) if learner_class.act is not Learner.act else [],
        "methods": [
            name
            for name in ("levels", "order", "act", "ship", "restock", "announce", "calendar")
            if getattr(learner_class, name) is not getattr(Learner, name)
        ],
    }


def _digest(learner_class: type[Learner]) -> str:
    """A class from a notebook has no file, so its methods' code stands for it."""
    file = Path(getattr(sys.modules.get(learner_class.__module__), "__file__", None) or "")
    methods = [value for value in vars(learner_class).values() if isinstance(value, FunctionType)]
    source = file.read_bytes() if file.is_file() else repr([list(_parts(method.__code__)) for method in methods]).encode()
    return hashlib.sha256(source).hexdigest()[:12]


def _parts(code: CodeType) -> Iterator[object]:
    yield code.co_code, code.co_names
    for constant in code.co_consts:
        yield from _parts(constant) if isinstance(constant, CodeType) else [constant]
