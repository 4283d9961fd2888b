"""What the parts of the speed benchmark share: documents, pinning, medians and the table."""

import http.client
import json
import math
import os
import random
import re
import statistics
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "support"))
from server import BINARY, Server  # noqa: E402

__all__ = ["BINARY", "Server"]

CORES = sorted(os.sched_getaffinity(0))
ON_SERVER_CORE = ("taskset", "-c", str(CORES[0]))
ON_CLIENT_CORE = ("taskset", "-c", str(CORES[-1]))
ROUNDS = int(os.environ.get("ROUNDS", "5"))


def uneven_keys(count, fields, seed=1):
    """`fields` maps a key's field to a function of the random source."""
    source, time, keys = random.Random(seed), 0.0, []
    for _ in range(count):
        keys.append({"time": time, **{name: make(source) for name, make in fields.items()}})
        time += source.uniform(0.1, 2)
    return keys


def point(source):
    return [source.uniform(-10, 10) for _ in range(3)]


def quaternion(source):
    numbers = [source.gauss(0, 1) for _ in range(4)]
    return [x / math.hypot(*numbers) for x in numbers]


def track(count):
    return {"keys": uneven_keys(count, {"value": point})}


def write_document(folder, name, document):
    """Returns the bytes."""
    body = json.dumps(document, separators=(",", ":")).encode()
    (folder / f"{name}.json").write_bytes(body)
    return body


def output_of(*command, **options):
    return subprocess.run(
        [str(word) for word in command], check=True, capture_output=True, text=True, **options
    ).stdout


def library_seconds(folder, pattern):
    """The seconds of one iteration of each Google Benchmark whose name starts with the pattern."""
    program = Path(BINARY).parent / "bench" / "speed"
    flags = (f"--benchmark_filter=^{pattern}", "--benchmark_format=json", "--benchmark_min_time=0.2")
    results = json.loads(output_of(*ON_SERVER_CORE, program, *flags, folder))["benchmarks"]
    return results[0]["real_time"] / 1e9


def medians(**measures):
    """Runs the measures in turn, round after round."""
    rounds = [{name: measure() for name, measure in measures.items()} for _ in range(ROUNDS)]
    return {name: statistics.median(one[name] for one in rounds) for name in measures}


class Client:
    """One kept-alive connection. A reply that is not a success is an error."""

    def __init__(self, port):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)

    def open(self, method, path, body=None):
        self.connection.request(method, path, body)
        reply = self.connection.getresponse()
        if reply.status >= 300:
            raise RuntimeError(f"{method} {path}: {reply.status} {reply.read()[:300]}")
        return reply

    def __call__(self, method, path, body=None):
        return self.open(method, path, body).read()


def drain(reply):
    buffer = bytearray(1 << 18)
    while reply.readinto(buffer):
        pass


def row(work, beside, figures, ratio, at_least=None, at_most=None, unit="x"):
    if at_least is None and at_most is None:
        target = verdict = ""
    else:
        target = f"at least {at_least}" if at_most is None else f"at most {at_most}"
        verdict = "met" if (ratio >= at_least if at_most is None else ratio <= at_most) else "MISSED"
    pair = re.fullmatch(r"(\S+) and (\S+) (.*)", figures)
    mine, theirs = (f"{pair[1]} {pair[3]}", f"{pair[2]} {pair[3]}") if pair else ("", figures)
    print(f"| {work} | {mine} | {beside} | {theirs} | {ratio:.3g}{unit} | {target} | {verdict} |", flush=True)
