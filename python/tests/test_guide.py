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


def blocks(language: str) -> list[str]:
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / "your-own-learner.md").read_text(), re.DOTALL)


@pytest.fixture
def examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """A copy of the examples with smaller fleets, in a shell where `simcluster` and `python` are those under test."""
    copy = shutil.copytree(EXAMPLES, tmp_path / "python" / "examples", ignore=shutil.ignore_patterns("runs"))
    shutil.copytree(ROOT / "examples" / "orders", tmp_path / "examples" / "orders")
    for name in ("chain.yaml", "fresh.yaml"):
        (copy / name).write_text(re.sub(r"products: \d+", "products: 1", (copy / name).read_text()))
    (tmp_path / "bin").mkdir()
    for name, command in {"simcluster": _tool(), "python": [sys.executable]}.items():
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        (tmp_path / "bin" / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    monkeypatch.delenv("SIMCLUSTER", raising=False)
    monkeypatch.chdir(copy)
    return copy


def test_the_guides_code_and_commands_work(examples: Path) -> None:
    (shown, *scripts), (_install, commands, training) = blocks("python"), blocks("sh")
    assert shown == (EXAMPLES / "order_up_to.py").read_text() and training == "python train.py\n"
    subprocess.run(["sh", "-ec", commands], check=True)
    subprocess.run(["python", "-c", "".join(scripts)], check=True)

    model = simcluster.read("runs/model").units.groupby("learner").regret.mean()
    assert model["mine"] < model["dp-lcb"]
    assert simcluster.read("runs/orders").levels.query("learner == 'mine'").level.min() == 30


def test_a_few_rounds_of_training_beat_the_moving_average(examples: Path) -> None:
    subprocess.run(["python", "train.py", "20"], check=True)
    costs = simcluster.read("runs/trained").units.groupby("learner").realised_cost.mean()
    assert costs["trained"] < 0.8 * costs["moving-average"]


def test_the_protocols_example_keeps_the_contract(examples: Path) -> None:
    subprocess.run(["simcluster", "check-learner", "python twelve.py"], check=True)
