"""Workers for classes that no other process could import, such as those of a script or a notebook cell."""

from __future__ import annotations

import contextlib
import os
import shlex
import signal
import socket
import sys
import tempfile
import traceback
from pathlib import Path
from typing import NoReturn

from ._identity import describe
from ._learner import Learner
from ._worker import serve


class Forks:
    """Each worker is a fork of this session, so it has all that the class refers to, and can crash or be stopped by itself."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="simcluster-")
        self._classes: list[type[Learner]] = []
        self._workers: list[int] = []
        self.door = socket.socket(socket.AF_UNIX)
        self.door.bind(os.path.join(self._folder.name, "door"))
        self.door.listen()

    def command_for(self, learner_class: type[Learner]) -> str:
        describe(learner_class)
        self._classes.append(learner_class)
        handover = str(Path(__file__).with_name("_handover.py"))
        return shlex.join([sys.executable, "-I", "-S", handover, self.door.getsockname(), str(len(self._classes) - 1)])

    def admit(self) -> None:
        """Answers one knock at the door. The worker keeps the connection, so the program that knocked ends when it does."""
        with self.door.accept()[0] as handover:
            index, streams, _, _ = socket.recv_fds(handover, 16, 3)
            if streams:
                if (worker := os.fork()) == 0:
                    self._work(self._classes[int(index)], streams)
                self._workers.append(worker)
            for stream in streams:
                os.close(stream)

    def close(self) -> None:
        for worker in self._workers:
            with contextlib.suppress(ProcessLookupError, ChildProcessError):
                os.kill(worker, signal.SIGKILL)
                os.waitpid(worker, 0)
        self.door.close()
        self._folder.cleanup()

    def _work(self, learner_class: type[Learner], streams: list[int]) -> NoReturn:
        try:
            self.door.close()
            for standard, stream in enumerate(streams):
                os.dup2(stream, standard)
                os.close(stream)
            sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", errors="replace", closefd=False)  # noqa: SIM115
            serve(learner_class)
        except BaseException:
            traceback.print_exc()
        finally:
            # The session's own clean-up must not run in a copy of it.
            os._exit(0)
