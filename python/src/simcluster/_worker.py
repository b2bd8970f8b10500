"""A worker process: it answers the tool on its standard streams, and lives no longer than the tool."""

from __future__ import annotations

import os
import queue
import signal
import sys
import threading
import time
from typing import Any, BinaryIO

from . import _frames
from ._batches import Batches
from ._identity import describe
from ._learner import Learner

_SECONDS_TO_FINISH = 1


def serve(learner_class: type[Learner]) -> None:
    """Runs a learner for the tool, which starts this script through `--learner NAME="python script.py"`."""
    description = describe(learner_class)
    if os.isatty(0):
        sys.exit(f'This script waits for SimCluster to call it. Try: simcluster check-learner "python {sys.argv[0]}"')

    # Ctrl-C reaches every process of the terminal, and the tool still needs this one to save its state.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = _take_standard_streams()
    pending: queue.SimpleQueue[tuple[dict[str, Any], _frames.Body] | None] = queue.SimpleQueue()
    threading.Thread(target=_read_until_the_end, args=(requests, pending), daemon=True).start()

    batches = Batches(learner_class)
    try:
        replies.write(_frames.GREETING)
        _frames.write(replies, {"protocol": _frames.VERSION, **description})
        while (request := pending.get()) is not None:
            _frames.write(replies, *batches.answer(*request))
    except BrokenPipeError:
        os._exit(0)


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """From here on, whatever the learner or its libraries print goes to standard error, and they read nothing."""
    streams = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115 - They last as long as the process.
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return streams


def _read_until_the_end(requests: BinaryIO, pending: queue.SimpleQueue[tuple[dict[str, Any], _frames.Body] | None]) -> None:
    """On a thread of its own, so that it notices that the tool has gone even while the learner hangs."""
    while (request := _frames.read(requests)) is not None:
        pending.put(request)
    pending.put(None)
    time.sleep(_SECONDS_TO_FINISH)
    os._exit(0)
