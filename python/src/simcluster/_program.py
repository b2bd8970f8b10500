"""Where the simcluster tool is, how it is told things, and what it says back."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from typing import Any


class SimClusterError(Exception):
    """The tool refused a job, or could not finish it. The text is the tool's own message."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


def command() -> list[str]:
    named = os.environ.get("SIMCLUSTER") or "simcluster"
    if named.endswith(".dll"):
        return ["dotnet", named]
    if (path := shutil.which(named)) is None:
        raise SimClusterError(f"There is no program {named}. Put the simcluster tool on PATH, or set SIMCLUSTER to its path.")
    return [path]


def set_flags(settings: Mapping[str, object] | None) -> list[str]:
    return [f"--set={key}={value if isinstance(value, str) else _json(value)}" for key, value in (settings or {}).items()]


def without_errors(lines: Iterable[bytes], errors: list[str]) -> Iterator[str]:
    """Gives what the tool prints, but moves its errors, with their indented lines, to the list."""
    in_error = False
    for line in (raw.decode(errors="replace").rstrip("\r\n") for raw in lines):
        in_error = line.startswith("error: ") or (in_error and line.startswith(" "))
        if in_error:
            errors.append(line.removeprefix("error: "))
        else:
            yield line


def failure(errors: list[str], exit_code: int) -> SimClusterError:
    return SimClusterError("\n".join(errors) or f"The tool ended with exit code {exit_code}.", exit_code)


def _json(value: object) -> str:
    def plain(other: Any) -> object:
        return other.tolist() if hasattr(other, "tolist") else str(other)

    return str(value) if isinstance(value, os.PathLike) else json.dumps(value, default=plain, ensure_ascii=False)
