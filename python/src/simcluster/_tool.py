"""Runs the simcluster tool from a script or a notebook."""

from __future__ import annotations

import contextlib
import itertools
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import _program, _sent
from ._learner import Learner
from ._results import Results, read

Learners = Mapping[str, type[Learner] | str]

_FINISHED, _FAILED_A_THRESHOLD = 0, 3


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
    folder = Path(out) if out is not None else new_folder(Path(scenario).stem)
    flags = ["--out", str(folder), *_program.set_flags(settings), *(["--force"] if force else []), *arguments]
    call(["run", os.fspath(scenario), *flags], learners or {}, quiet)
    return read(folder)


def resume(
    folder: str | os.PathLike[str], learners: Learners | None = None, *, quiet: bool = False, arguments: Sequence[str] = ()
) -> Results:
    """Finishes a run that was interrupted, or whose learner has been mended."""
    call(["resume", os.fspath(folder), *arguments], learners or {}, quiet)
    return read(folder)


def new_folder(name: str) -> Path:
    folders = (Path("runs", name if number == 1 else f"{name}-{number}") for number in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())


def call(arguments: list[str], learners: Learners, quiet: bool) -> None:
    errors: list[str] = []
    with contextlib.ExitStack() as cleanup:
        for name, learner in learners.items():
            if not isinstance(learner, str):
                learner = _sent.command_for(learner, Path(cleanup.enter_context(tempfile.TemporaryDirectory()), "learner"))
            arguments = [*arguments, "--learner", f"{name}={learner}"]

        # In a session of its own, the tool hears Ctrl-C once, from here. A second one would end it before it had saved.
        tool = cleanup.enter_context(subprocess.Popen(
            [*_program.command(), *arguments],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True,
        ))
        try:
            _follow(tool, errors, quiet)
        except BaseException:
            # Windows has no sessions, so there the tool has heard it already.
            if os.name != "nt":
                tool.send_signal(signal.SIGINT)
            _follow(tool, errors, quiet)
            raise

    if tool.returncode not in (_FINISHED, _FAILED_A_THRESHOLD):
        raise _program.failure(errors, tool.returncode)


def _follow(tool: subprocess.Popen[bytes], errors: list[str], quiet: bool) -> None:
    assert tool.stdout is not None
    for line in _program.without_errors(tool.stdout, errors):
        if not quiet:
            print(line, file=sys.stderr, flush=True)
