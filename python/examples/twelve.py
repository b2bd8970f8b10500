"""A whole worker that does not use the package, to copy in another language. It holds 12 in every period."""

import json
import struct
import sys

sizes = {}


def send(header: dict[str, object], body: bytes = b"") -> None:
    text = json.dumps(header).encode()
    sys.stdout.buffer.write(struct.pack("<II", len(text), len(body)) + text + body)
    sys.stdout.buffer.flush()


sys.stdout.buffer.write(b"\nSIMCLUSTER LEARNER\n")
send({"protocol": 1, "name": "twelve", "version": "1", "methods": ["levels"]})
while lengths := sys.stdin.buffer.read(8):
    header, body = (sys.stdin.buffer.read(length) for length in struct.unpack("<II", lengths))
    request, answer = json.loads(header), b""
    for call in request["calls"]:
        if call["method"] == "start":
            sizes[request["batch"]] = call["task"]["size"] * call["task"]["periods"]
        elif call["method"] == "levels":
            answer = struct.pack("<d", 12) * sizes[request["batch"]]
    send({}, answer)
