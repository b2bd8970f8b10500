#!/usr/bin/env python3
"""Has a build of simcluster leave runs unfinished, and zips each with the results that the same build gives on resuming it.

Usage: make-unfinished-runs.py SIMCLUSTER_DLL NEW_FOLDER

A stored plan holds the absolute path of its sales file under a checksum, so the runs are made in /srv/shop. That folder must not
exist, and is removed at the end. redis-server must be on PATH, and python3 must be able to import the release's Python package.
"""
import base64
import contextlib
import json
import shutil
import socket
import sqlite3
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

SHOP = Path("/srv/shop")
REDIS_PORT = 16379
REDIS = f"127.0.0.1:{REDIS_PORT}"
HEADER_BYTES = 16

# The second tick is an hour away, so the run waits after its first. A resumed run plays its next tick at once.
HALF = 6
PAUSED = [f"episodes={2 * HALF}", f"clock={{episodes_per_tick: {HALF}, tick_interval: 1h, checkpoint_interval: 1h}}"]
SMALL = ["wide.yaml", "fleet={products: 2, locations: 2}"]
HALF_FINISHED = {
    "online": ["online.yaml", "sweep=null", "record=null", "opening_stock=carry", "fleet.products=1", "fleet.locations=1", *PAUSED],
    "offline": [*SMALL, "logging={type: uniform}", "learners=[{algorithm: dp-ucb}, {algorithm: sail}, {algorithm: forecast}]", *PAUSED],
    "sweep": [*SMALL, *PAUSED, f"sweep={{episodes: [{HALF - 2}, {2 * HALF}], learners.second.algorithm: [greedy, kaplan-meier]}}"],
    "record-history": ["replay.yaml", "sweep=null", "learners=[{algorithm: thompson}, {algorithm: dp-lcb}, {algorithm: greedy}]", *PAUSED],
    "shared": ["shared.yaml", *PAUSED],
    "real-shelf": ["real-shelf.yaml", *PAUSED],
}
UNSAVED = [*SMALL, "supply={lead_time: 1, shelf_life: 3}"]
PYTHON = [*SMALL, "learners=[{name: mine, algorithm: external}, {algorithm: dp-lcb}]", *PAUSED]
PYTHON_FLAGS = ["--learner", "mine=python3 mine.py"]

# The wide grid makes this fleet too large for the memory that it is allowed.
WAVES = [
    "wide.yaml", "fleet={products: 16, locations: 4}", "max_stock=1500", "episodes=400", "learners.second.algorithm=kaplan-meier",
    "learners.first.estimator=aggregated", "periods=7",
]
WAVES_FLAGS = ["--memory", "215M"]

# A shard saves only between calls of half a second, so this tick must take several of them.
MID_TICK = [
    "wide.yaml", "fleet={products: 2, locations: 1}", "max_stock=100", "episodes=240000", "learners=[{algorithm: sail-ce}]",
    "clock={episodes_per_tick: 120000, checkpoint_interval: 1ms}",
]


def start(*command):
    process = subprocess.Popen(command, cwd=SHOP, stdout=subprocess.DEVNULL)
    cleanup.callback(process.wait)
    cleanup.callback(process.kill)
    return process


def simcluster(*arguments):
    return start("dotnet", assembly, *arguments)


def run(folder, scenario, *flags):
    changes = [word for change in [*scenario[1:], f"name={folder.name}"] for word in ("--set", change)]
    return simcluster("run", scenario[0], "--out", folder, *changes, *flags)


def stop(process):
    process.terminate()
    process.wait()


def kill(process):
    process.kill()
    process.wait()


def wait_until(condition, pause=0.05):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "The run never reached the state that the fixture needs."
        time.sleep(pause)


def embedded_records(folder):
    """Reads a copy, because the run locks its database, and because opening one would fold its log into it."""
    with tempfile.TemporaryDirectory() as copy:
        try:
            for file in folder.glob("state.sqlite*"):
                shutil.copy(file, copy)
            with contextlib.closing(sqlite3.connect(Path(copy, "state.sqlite"))) as database:
                return dict(database.execute("SELECT key, data FROM records"))
        except (OSError, sqlite3.Error):
            return {}


def redis(*command):
    """Sends one command. redis-cli would not hand back binary values unchanged."""
    def reply(stream):
        line = stream.readline()
        size = int(line[1:])
        return [reply(stream) for _ in range(size)] if line.startswith(b"*") else stream.read(size + 2)[:-2]

    with socket.create_connection(("127.0.0.1", REDIS_PORT)) as connection:
        connection.sendall(" ".join(command).encode() + b"\r\n")
        return reply(connection.makefile("rb"))


def redis_hashes(pattern="*"):
    keys = sorted(key.decode() for key in redis("KEYS", f"simcluster/state/{pattern}"))
    hashes = {key: redis("HGETALL", key) for key in keys}
    return {key: dict(zip(fields[::2], fields[1::2])) for key, fields in hashes.items() if fields}


def redis_records(folder):
    if not (folder / "run.json").exists():
        return {}
    run_id = json.loads((folder / "run.json").read_text())["run"]
    return {key.removeprefix("simcluster/state/"): fields[b"data"] for key, fields in redis_hashes(f"*/{run_id}/*").items()}


def of_kind(kind, records):
    return [data[HEADER_BYTES:] for key, data in records.items() if key.startswith(f"{kind}/")]


def episode(records):
    return max((json.loads(clock)["Progress"]["Episode"] for clock in of_kind("clock", records)), default=0)


def is_between_waves(records):
    clocks = [json.loads(clock) for clock in of_kind("clock", records)]
    return any(clock["Waves"]["ShardsDone"] > 0 and clock["Progress"]["Episode"] == 0 for clock in clocks)


def has_open_tally(records):
    """Asks for one after the first tick, so that the run has curves as well."""
    heads = [struct.unpack_from("<i?ii?", checkpoint) for checkpoint in of_kind("checkpoint", records)]
    return any(has_tick and not is_done and 0 < first < played < last for played, has_tick, first, last, is_done in heads)


def kill_before_first_save(folder):
    """A run on a cluster is stored before its folder is made, so only an embedded one can be left like this."""
    for _ in range(20):
        shutil.rmtree(folder, ignore_errors=True)
        process = run(folder, UNSAVED)
        wait_until((folder / "run.json").exists, pause=0.001)
        kill(process)
        if not embedded_records(folder):
            return
    sys.exit("The run always saved before it was killed.")


def add_finished(archive, folder, prefix=""):
    """Stores the folder as it stands, then resumes it and stores the results."""
    for file in sorted(folder.iterdir()):
        archive.write(file, f"{prefix}run/{file.name}")
    assert simcluster("resume", folder, *(PYTHON_FLAGS if folder.name == "python" else [])).wait() == 0
    for file in [*sorted(folder.glob("*.csv")), folder / "summary.json"]:
        archive.write(file, f"{prefix}{file.name}")


def new_zip(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    return zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED, compresslevel=9)


def leave_embedded_runs(root):
    def leave(name, scenario, is_ready, *flags, end=stop):
        process = run(root / name, scenario, *flags)
        wait_until(lambda: is_ready(embedded_records(root / name)))
        end(process)
        assert is_ready(embedded_records(root / name)), f"{name} went too far before it stopped. Lengthen it."

    def is_half_way(records):
        return episode(records) == HALF

    for name, scenario in HALF_FINISHED.items():
        leave(name, scenario, is_half_way)
        assert of_kind("checkpoint", embedded_records(root / name))

    assert run(SHOP / "earlier", [*SMALL, f"episodes={2 * HALF}", "sweep={costs.lost_sale: [1]}"]).wait() == 0
    leave("reused", [*SMALL, *PAUSED, "sweep={costs.lost_sale: [1, 5]}"], is_half_way, "--reuse", SHOP / "earlier")
    leave("python", PYTHON, is_half_way, *PYTHON_FLAGS)
    leave("waves", WAVES, is_between_waves, *WAVES_FLAGS)
    leave("mid-tick", MID_TICK, has_open_tally, end=kill)

    folder = root / "killed-before-first-checkpoint"
    process = run(folder, [*SMALL, *PAUSED])
    wait_until(lambda: episode(embedded_records(folder)) == HALF)
    kill(process)
    assert not of_kind("checkpoint", embedded_records(folder))

    kill_before_first_save(root / "killed-before-first-save")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def start_silo():
    silo = subprocess.Popen(
        ["dotnet", assembly, "serve", "--redis", REDIS, "--silo-port", "16380", "--gateway-port", "16381", "--http", "16382"],
        cwd=SHOP, stderr=subprocess.PIPE, text=True)
    cleanup.callback(silo.wait)
    cleanup.callback(silo.kill)
    assert any("Ready:" in line for line in silo.stderr), "The silo did not start."
    return silo


def leave_redis_runs(root):
    """They share one Redis, because a cluster lists all of its runs in one record."""
    assert not is_listening(REDIS_PORT), f"Another program uses port {REDIS_PORT}."
    start("redis-server", "--bind", "127.0.0.1", "--port", str(REDIS_PORT), "--save", "")
    wait_until(lambda: is_listening(REDIS_PORT))
    silo = start_silo()

    def leave(name, scenario, is_ready):
        client = run(root / name, scenario, "--redis", REDIS)
        wait_until(lambda: is_ready(redis_records(root / name)))
        kill(client)

    for name, scenario in HALF_FINISHED.items():
        leave(name, scenario, lambda records: episode(records) == HALF)

    # The pace gives time to kill the client between the two ticks.
    leave("not-collected", [*HALF_FINISHED["record-history"], "clock.tick_interval=3s"], lambda records: episode(records) == HALF)
    wait_until(lambda: episode(redis_records(root / "not-collected")) == 2 * HALF)
    wait_until(lambda: not of_kind("checkpoint", redis_records(root / "not-collected")))
    assert of_kind("results", redis_records(root / "not-collected"))

    stop(silo)
    assert all(of_kind("checkpoint", redis_records(root / name)) for name in HALF_FINISHED)


def make(target):
    for file in Path(__file__).with_name("scenarios").glob("*.*"):
        shutil.copy(file, SHOP)
    leave_embedded_runs(SHOP / "embedded")
    leave_redis_runs(SHOP / "redis")

    # A run that has stored its input must not need the file again.
    (SHOP / "shop.csv").unlink()
    (SHOP / "levels.csv").unlink()
    for folder in sorted((SHOP / "embedded").iterdir()):
        with new_zip(target / "embedded" / f"{folder.name}.zip") as archive:
            add_finished(archive, folder)

    with new_zip(target / "redis.zip") as archive:
        archive.writestr("redis.tsv", "".join(
            f"{key}\t{fields[b'etag'].decode()}\t{base64.b64encode(fields[b'data']).decode()}\n" for key, fields in redis_hashes().items()))
        start_silo()
        for folder in sorted((SHOP / "redis").iterdir()):
            add_finished(archive, folder, f"{folder.name}/")


if len(sys.argv) != 3:
    sys.exit(__doc__)
assembly, new_folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
if new_folder.exists():
    sys.exit(f"{new_folder} exists, and fixtures are never replaced. Name a new folder.")
with contextlib.ExitStack() as cleanup:
    SHOP.mkdir()
    cleanup.callback(shutil.rmtree, SHOP)
    make(new_folder)
