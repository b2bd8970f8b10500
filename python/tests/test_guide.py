"""The documentation's code and commands, run as they are written."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import simcluster
from simcluster._program import command as _tool

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "python" / "examples"


def blocks(page: str, language: str) -> list[str]:
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.fixture
def examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """A copy of the examples with a smaller fleet, in a shell where `simcluster` and `python` are those under test."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("runs"))
    (tmp_path / "chain.yaml").write_text((EXAMPLES / "chain.yaml").read_text().replace("products: 40", "products: 2"))
    (tmp_path / "bin").mkdir()
    for name, command in {"simcluster": _tool(), "python": [sys.executable]}.items():
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    monkeypatch.delenv("SIMCLUSTER", raising=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_guide_shows_the_examples_as_they_are() -> None:
    average, _, order = blocks("your-own-policy.md", "python")
    assert average == (EXAMPLES / "moving_average.py").read_text()
    assert order in (EXAMPLES / "order_up_to.py").read_text()


def test_the_guides_commands_work_and_the_learned_model_beats_the_average(examples: Path) -> None:
    _install, *commands = blocks("your-own-policy.md", "sh")
    subprocess.run(["sh", "-ec", "".join(commands)], check=True)
    subprocess.run(["python", "-c", blocks("your-own-policy.md", "python")[1]], check=True)

    average, model = (simcluster.read(f"runs/{name}").units.groupby("learner").regret.mean() for name in ("average", "model"))
    assert model["mine"] < average["mine"] < average["dp-lcb"] == model["dp-lcb"]
    assert simcluster.read("runs/orders").levels.query("learner == 'mine'").level.min() == 30


def test_the_protocols_example_keeps_the_contract(examples: Path) -> None:
    Path("twelve.py").write_text(blocks("worker-protocol.md", "python")[0])
    subprocess.run(["simcluster", "check-learner", "python twelve.py"], check=True)
