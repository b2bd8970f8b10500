"""Runs the simcluster tool from a script or a notebook."""

from __future__ import annotations

import contextlib
import itertools
import json
import os
import select
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ._forks import Forks
from ._learner import Learner
from ._results import Results, read

Learners = Mapping[str, type[Learner] | str]

_FINISHED, _FAILED_A_THRESHOLD = 0, 3


class SimClusterError(Exception):
    """The tool refused a run, or could not finish it. The text is the tool's own message."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


def run(
    scenario: str | os.PathLike[str],
    learners: Learners | None = None,
    out: str | os.PathLike[str] | None = None,
    *,
    settings: Mapping[str, object] | None = None,
    force: bool = False,
    quiet: bool = False,
    arguments: Sequence[str] = (),
) -> Results:
    """Runs a scenario file, and returns its results, even if it fails a threshold.

    `learners` gives a class, or a command, for each `external` learner of the scenario. `out` defaults to a new folder in runs/.
    `settings` changes keys, as in {"fleet.products": 10}, and `force` replaces an earlier run in `out`. `arguments` are any other
    flags of `simcluster run`.
    """
    folder = Path(out) if out is not None else _new_folder(Path(scenario).stem)
    changes = [f"--set={key}={value if isinstance(value, str) else json.dumps(value)}" for key, value in (settings or {}).items()]
    _call(["run", os.fspath(scenario), "--out", str(folder), *changes, *(["--force"] if force else []), *arguments], learners or {}, quiet)
    return read(folder)


def resume(
    folder: str | os.PathLike[str], learners: Learners | None = None, *, quiet: bool = False, arguments: Sequence[str] = ()
) -> Results:
    """Finishes a run that was interrupted, or whose learner has been mended."""
    _call(["resume", os.fspath(folder), *arguments], learners or {}, quiet)
    return read(folder)


def _new_folder(name: str) -> Path:
    folders = (Path("runs", name if number == 1 else f"{name}-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())


def _tool() -> list[str]:
    named = os.environ.get("SIMCLUSTER") or "simcluster"
    if named.endswith(".dll"):
        return ["dotnet", named]
    if (path := shutil.which(named)) is None:
        raise SimClusterError(f"There is no program {named}. Put the simcluster tool on PATH, or set SIMCLUSTER to its path.")
    return [path]


def _call(arguments: list[str], learners: Learners, quiet: bool) -> None:
    with contextlib.closing(Forks()) as forks:
        for name, learner in learners.items():
            arguments += ["--learner", f"{name}={learner if isinstance(learner, str) else forks.command_for(learner)}"]

        # In a session of its own, the tool hears Ctrl-C once, from here. A second one would end it before it had saved.
        with subprocess.Popen(
            [*_tool(), *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True
        ) as tool:
            errors: list[str] = []
            try:
                _follow(tool, forks, errors, quiet)
            except BaseException:
                tool.send_signal(signal.SIGINT)
                _follow(tool, forks, errors, quiet)
                raise

    if tool.returncode not in (_FINISHED, _FAILED_A_THRESHOLD):
        raise SimClusterError("\n".join(errors) or f"The tool ended with exit code {tool.returncode}.", tool.returncode)


def _follow(tool: subprocess.Popen[bytes], forks: Forks, errors: list[str], quiet: bool) -> None:
    """Shows what the tool prints, but keeps its errors, with their indented lines, for the exception."""
    in_error = False
    for line in _lines(tool, forks):
        in_error = line.startswith("error: ") or (in_error and line.startswith(" "))
        if in_error:
            errors.append(line.removeprefix("error: "))
        elif not quiet:
            print(line, file=sys.stderr, flush=True)


def _lines(tool: subprocess.Popen[bytes], forks: Forks) -> Iterator[str]:
    """No thread is used, since a process with threads is not safe to fork."""
    assert tool.stdout is not None
    unfinished = b""
    while True:
        if forks.door in select.select([tool.stdout, forks.door], [], [])[0]:
            forks.admit()
        elif chunk := os.read(tool.stdout.fileno(), 1 << 16):
            *lines, unfinished = (unfinished + chunk).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
        else:
            return
