"""Sends a class to fresh workers, even one that no other process could import, such as that of a script or a notebook cell.

A fork would need no sending, but it hangs in any library that has started threads, as a trained model's has.
"""

from __future__ import annotations

import os
import pickle
import shlex
import subprocess
import sys
from pathlib import Path
from types import FunctionType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._learner import Learner


def command_for(learner_class: type[Learner], file: Path) -> str:
    """Writes the class to the file, and gives the shell command that serves it from there."""
    from ._identity import describe

    description = describe(learner_class)
    try:
        import cloudpickle
    except ImportError:
        raise ImportError("To send a class to its workers, install cloudpickle. Or give a command in place of the class.") from None

    of_session: dict[str, object] = {}

    class Noting(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> object:
            if isinstance(value, type | FunctionType) and vars(sys.modules["__main__"]).get(name := value.__name__) is value:
                of_session[name] = value
            return super().reducer_override(value)

    # A class that can be imported goes by its name, which would lose a model that has been assigned to it since.
    assigned = {name: getattr(learner_class, name) for name in dir(learner_class) if _is_data(learner_class, name)}
    with file.open("wb") as stream:
        pickle.dump([*sys.path, str(Path(__file__).parents[1])], stream)
        try:
            Noting(stream).dump((learner_class, assigned | {"version": description["version"]}, _Later(of_session)))
        except (pickle.PicklingError, TypeError, ValueError) as refusal:
            raise TypeError(
                f"{learner_class.__name__} uses something that cannot be sent to another process: {refusal}. Make that in its __init__."
            ) from None

    words = [sys.executable, "-P", __file__, str(file)]
    return subprocess.list2cmdline(words) if os.name == "nt" else f"exec {shlex.join(words)}"


class _Later:
    """Pickles as what a dict holds by the time that its turn comes."""

    def __init__(self, names: dict[str, object]) -> None:
        self._names = names

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return dict, (list(self._names.items()),)


def _is_data(owner: type, name: str) -> bool:
    from inspect import getattr_static

    return not name.startswith(("__", "_abc_")) and not hasattr(getattr_static(owner, name), "__get__")


def _serve(file: str) -> None:
    with open(file, "rb") as stream:
        sys.path[:] = pickle.load(stream)
        learner_class, assigned, of_session = pickle.load(stream)
    for name, value in assigned.items():
        setattr(learner_class, name, value)

    from simcluster import serve

    # A checkpoint's pickle looks for the session's classes under their old names.
    vars(sys.modules["__main__"]).update(of_session)
    serve(learner_class)


if __name__ == "__main__":
    _serve(sys.argv[1])
