"""Samples the gallery. Run as a program, it freezes the cases that samples.txt lacks, and changes no other.

    KEYRAIL_BINARY=path/to/a/release PYTHONPATH=../support python3 reference.py
"""

import json
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gallery import cases
from server import Server

FROZEN = Path(__file__).with_name("samples.txt")
# Fractions of the span. They miss the keys, where every scheme agrees.
INSIDE = (0.07, 0.29, 0.46, 0.71, 0.94)
OUTSIDE = (-1.37, -0.2, 1.13, 2.6)


def sample(server: Server, kind: str, document: Any, field: str) -> list[float]:
    def post(query: str) -> Any:
        url = f"{server.url}/v1/sample/{kind}?{query}"
        with urllib.request.urlopen(url, json.dumps(document).encode()) as reply:
            return json.load(reply)

    start, end = post("count=2")["time"]
    shares = INSIDE + (OUTSIDE if "after" in document else ())
    times = ",".join(str(start + share * (end - start)) for share in shares)
    rows = post(f"fields={field}&at={times}")[field]
    return [number for row in rows for number in (row if isinstance(row, list) else [row])]


def sample_all() -> Iterator[tuple[str, list[float]]]:
    with Server() as server:
        for name, kind, document, field in cases():
            yield name, sample(server, kind, document, field)


def frozen() -> dict[str, list[float]]:
    lines = [line.split(": ") for line in FROZEN.read_text().splitlines() if not line.startswith("#")]
    return {name: [float(word) for word in numbers.split()] for name, numbers in lines}


if __name__ == "__main__":
    known = frozen()
    with FROZEN.open("a") as file:
        for case, numbers in sample_all():
            if case not in known:
                print(f"{case}:", *(f"{number:.15g}" for number in numbers), file=file)
