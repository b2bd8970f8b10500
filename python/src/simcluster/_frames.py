"""The bytes of the worker protocol, which docs/your-own-learner.md describes."""

from __future__ import annotations

import json
import math
import struct
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

VERSION = 1
GREETING = b"\nSIMCLUSTER LEARNER\n"

_LENGTHS = struct.Struct("<II")


class Body:
    """Hands out the arrays of a request in order."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._offset = 0

    def counts(self, *shape: int) -> NDArray[np.int64]:
        """A copy, so that a learner may keep it or change it."""
        values = np.frombuffer(self._data, "<i4", math.prod(shape), self._offset)
        self._offset += values.nbytes
        return values.astype(np.int64).reshape(shape)

    def amounts(self, *shape: int) -> NDArray[np.float64]:
        values = np.frombuffer(self._data, "<f8", math.prod(shape), self._offset)
        self._offset += values.nbytes
        return values.astype(np.float64).reshape(shape)

    def rest(self) -> bytes:
        return self._data[self._offset :]


def read(stream: BinaryIO) -> tuple[dict[str, Any], Body] | None:
    """None when the other side has gone."""
    lengths = stream.read(_LENGTHS.size)
    if len(lengths) < _LENGTHS.size:
        return None
    header_length, body_length = _LENGTHS.unpack(lengths)
    header, body = stream.read(header_length), stream.read(body_length)
    return (json.loads(header), Body(body)) if len(header) + len(body) == header_length + body_length else None


def write(stream: BinaryIO, header: dict[str, Any], body: bytes = b"") -> None:
    text = json.dumps(header).encode()
    stream.write(_LENGTHS.pack(len(text), len(body)) + text + body)
    stream.flush()
