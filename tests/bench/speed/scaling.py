"""Large documents and replies: their time, their memory, and what they do to other requests."""

import json
import random
import re
import statistics
import threading
import time
from pathlib import Path

from common import (
    ON_SERVER_CORE,
    Client,
    Server,
    drain,
    library_seconds,
    medians,
    point,
    row,
    track,
    write_document,
)
from serving import ONE, wrk


def megabytes(server, field):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s+(\d+)", status)[1]) * 1024 / 1e6


def reset_peak(server):
    Path(f"/proc/{server.process.pid}/clear_refs").write_text("5")


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def store(body):
    """Seconds until the write is acknowledged, and the megabytes idle, at the peak and afterwards."""
    with Server(launcher=ON_SERVER_CORE) as server:
        client, idle = Client(server.port), megabytes(server, "VmRSS")
        start = time.perf_counter()
        reply = client.open("PUT", "/v1/tracks/large", body)
        seconds = time.perf_counter() - start
        drain(reply)
        client("GET", "/v1/tracks/large/samples?at=1")
        return {
            "seconds": seconds,
            "idle": idle,
            "peak": megabytes(server, "VmHWM"),
            "resident": megabytes(server, "VmRSS"),
        }


def storing(folder, million, tenth):
    runs = []
    got = medians(
        mine=lambda: runs.append(store(million)) or runs[-1]["seconds"],
        theirs=lambda: library_seconds(folder, "parse_into_dom"),
        tenth=lambda: store(tenth)["seconds"],
    )
    peak, idle, resident = (
        statistics.median(run[name] for run in runs) for name in ("peak", "idle", "resident")
    )
    work, size, mine = "Storing 1,000,000 keys", len(million) / 1e6, got["mine"]
    row(work, "nlohmann's parse into a DOM", f"{mine:.3g} and {got['theirs']:.3g} s", got["theirs"] / mine, 1)
    row(f"{work}, peak memory", "the body", f"{peak:.0f} and {size:.0f} MB", peak / size, at_most=4)
    short = re.sub(rb"(\.\d{3})\d+", rb"\1", million)
    peak, size = store(short)["peak"], len(short) / 1e6
    row("The same with three decimals (one run)", "the body", f"{peak:.0f} and {size:.0f} MB", peak / size)
    row(work, "100,000 keys", f"{mine:.3g} and {got['tenth']:.3g} s", mine / got["tenth"], unit="x the time")
    row("Memory, idle", "", "", idle, at_most=30, unit=" MB")
    small = store(tenth)
    figures = f"{(small['resident'] - small['idle']) * 10:.0f} bytes with 100,000"
    row("Memory, a resident key of 1,000,000", "", figures, resident - idle, at_most=300, unit=" bytes")


def editing(tenth):
    source = random.Random(3)
    with Server(launcher=ON_SERVER_CORE) as server:
        client = Client(server.port)
        client("PUT", "/v1/tracks/100000", tenth)
        client("PUT", "/v1/tracks/100", json.dumps(track(100)))

        def edit(keys):
            at = source.uniform(0, keys)
            client("POST", f"/v1/tracks/{keys}/keys", json.dumps([{"time": at, "value": point(source)}]))
            client("GET", f"/v1/tracks/{keys}/samples?at={source.uniform(0, keys)}")

        def typical(keys):
            return lambda: statistics.median(timed(lambda: edit(keys)) for _ in range(20))

        got = medians(large=typical(100_000), small=typical(100))
    figures = f"{got['large'] * 1e3:.3g} and {got['small'] * 1e3:.3g} ms"
    row(
        "A key edit and a sample, 100,000 keys",
        "100 keys",
        figures,
        got["large"] / got["small"],
        at_most=5,
        unit="x the time",
    )


def streaming(small):
    with Server(launcher=ON_SERVER_CORE) as server:
        client = Client(server.port)
        client("PUT", "/v1/tracks/t0", small)

        def stream(count):
            return lambda: timed(lambda: drain(client.open("GET", f"/v1/tracks/t0/samples?count={count}")))

        before = megabytes(server, "VmRSS")
        reset_peak(server)
        got = medians(large=stream(4_000_000), small=stream(400_000))
        row(
            "Memory, added by a reply of 4,000,000 samples",
            "",
            "",
            megabytes(server, "VmHWM") - before,
            at_most=32,
            unit=" MB",
        )
        figures = f"{got['large']:.3g} and {got['small']:.3g} s"
        row(
            "A reply of 4,000,000 samples",
            "400,000 samples",
            figures,
            got["large"] / got["small"],
            unit="x the time",
        )


def many_tracks():
    body = json.dumps(track(100))

    def fill(count):
        with Server(launcher=ON_SERVER_CORE) as server:
            client = Client(server.port)
            for i in range(100):
                client("PUT", f"/v1/tracks/warm{i}", body)
            before = megabytes(server, "VmRSS")
            seconds = timed(lambda: [client("PUT", f"/v1/tracks/t{i}", body) for i in range(count)])
            return seconds, megabytes(server, "VmRSS") - before

    (slow, large), (quick, small) = fill(10_000), fill(1000)
    row(
        "Storing 10,000 tracks (one run)",
        "1,000 tracks",
        f"{slow:.3g} and {quick:.3g} s",
        slow / quick,
        unit="x the time",
    )
    row(
        "Memory for 10,000 tracks (one run)", "1,000 tracks", f"{large:.0f} and {small:.0f} MB", large / small
    )


def interference(small, million):
    with Server() as server:
        Client(server.port)("PUT", "/v1/tracks/t0", small)

        def p99():
            return wrk(server.port, ONE, connections=8, seconds=3, launcher=())["p99"]

        def p99_while_busy():
            stop = threading.Event()

            def repeat(*request):
                client = Client(server.port)
                while not stop.is_set():
                    drain(client.open(*request))

            loads = [("PUT", "/v1/tracks/large", million), ("GET", "/v1/tracks/t0/samples?count=4000000")]
            threads = [threading.Thread(target=repeat, args=load) for load in loads]
            for thread in threads:
                thread.start()
            try:
                return p99()
            finally:
                stop.set()
                for thread in threads:
                    thread.join()

        got = medians(busy=p99_while_busy, idle=p99)
    figures = f"{got['busy'] * 1e3:.3g} and {got['idle'] * 1e3:.3g} ms"
    work = "p99 of one-sample reads during large uploads and replies"
    row(work, "an idle server", figures, got["busy"] / got["idle"], at_most=10, unit="x the time")


def run(folder):
    small = (folder / "track.json").read_bytes()
    million = write_document(folder, "million", track(1_000_000))
    tenth = write_document(folder, "hundred_thousand", track(100_000))
    interference(small, million)
    storing(folder, million, tenth)
    editing(tenth)
    streaming(small)
    many_tracks()
