"""Limits, overload and badly behaved clients, against a server whose memory is capped."""

import contextlib
import json
import os
import statistics
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from harness import MIB, FaultTest, Keyrail, flat, measures_memory, report, rounds, slow_to_report, wait_until

ONE_CORE = ("taskset", "--cpu-list", str(min(os.sched_getaffinity(0))))
WORKERS = 5  # Of each kind, on one core.


def capped(mebibytes: int) -> tuple[str, ...]:
    """Writable memory, which counts each thread's stack whole. Two cores fix the number of threads."""
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))
    return ("taskset", "--cpu-list", cores, "prlimit", f"--data={mebibytes * MIB}", f"--stack={2 * MIB}")


def median_milliseconds(server: Keyrail, method: str, path: str, body: Any = None) -> float:
    def once() -> float:
        start = time.perf_counter()
        server.ok(method, path, body)
        return 1000 * (time.perf_counter() - start)

    return statistics.median(once() for _ in range(rounds(20, 300)))


class Limits(FaultTest):
    def test_long_requests_cost_little_before_access_is_checked(self) -> None:
        server, long = self.serve("--token", "secret"), "a" * 900_000
        server.headers = {"Authorization": "Bearer secret"}
        for sent in (f"GET /x/{long} HTTP/1.1", f"GET /{long} HTTP/1.1", f"OPTIONS /v1/x/{long} HTTP/1.1",
                     f"GET /{'x/' * 400_000} HTTP/1.1", f"GET /assets/{'%61' * 300_000} HTTP/1.1",
                     f"GET /healthz?{long} HTTP/1.1", f"GET /healthz?{'&' * 900_000} HTTP/1.1",
                     f"{long} /healthz HTTP/1.1", "GET / HTTP/1.1" + "\r\nA: b" * 100_000,
                     *(f"GET / HTTP/1.1\r\n{name}: {'a,' * 30_000}"
                       for name in ("If-None-Match", "Origin", "Authorization", "Connection", "Host"))):
            with self.subTest(sent[:30]):
                before = server.cpu_seconds()
                client = self.connect(server, sent.encode() + b"\r\n\r\n")
                self.assertRegex(client.recv(12), rb"HTTP/1.1 [24]")
                # Linear work takes milliseconds, and a search with the whole path takes ten seconds.
                self.assertLess(server.cpu_seconds() - before, 2)

    @measures_memory
    def test_each_default_limit_refuses_under_a_memory_cap(self) -> None:
        server = self.serve(launcher=capped(256))
        points = [[0, 0, 0], [1, 3, 0], [5, 1, 0]]
        server.ok("PUT", "/v1/tracks/a", {"after": "loop", "keys": [{"value": point} for point in points]})
        server.ok("PUT", "/v1/surfaces/a", {"type": "mesh", "scheme": "loop", "vertices": points,
                                            "faces": [[0, 1, 2]]})
        samples = "/v1/tracks/a/samples?"
        cases: dict[str, tuple[int, str, bytes | None, dict[str, str]]] = {
            "body": (413, "/v1/tracks", b"", {"Content-Length": str(128 * MIB + 1)}),
            "URL": (414, samples + "at=" + "0," * MIB, None, {}),
            "headers": (431, samples, None, {"Padding": "x" * MIB}),
            "keys": (422, "/v1/tracks", b'{"keys":[' + b'{"value":0},' * 1_000_000 + b'{"value":0}]}', {}),
            "components": (422, "/v1/tracks", b'{"keys":[{"value":[' + b"0," * 10_000_000 + b"0]}]}", {}),
            "nesting": (400, "/v1/tracks", b'{"meta":{"a":' + b"[" * 10_000_000, {}),
            "count": (400, samples + "count=1000000000000", None, {}),
            "step": (400, samples + "step=1e-300", None, {}),
            "range": (400, samples + "fps=24&to=1e15", None, {}),
            "tolerance": (400, samples + "tolerance=0.001&to=1e12", None, {}),
            "subdivision": (400, "/v1/surfaces/a/mesh?levels=30", None, {}),
            "CSV rows": (422, "/v1/import?prefix=a", b"".join(b"%d,0\n" % i for i in range(1_000_001)), {}),
        }
        costs = []
        for name, (status, path, body, headers) in cases.items():
            with self.subTest(name):
                before = server.cpu_seconds()
                reply = server.call("GET" if body is None else "POST", path, body, **headers)
                self.assertEqual(reply.status, status, reply.body[:300])
                costs.append(f"{name} {1000 * (server.cpu_seconds() - before):.0f}")
        self.assertEqual(server.value("a"), points[0])
        report(f"ms of CPU to refuse: {', '.join(costs)}; peak {server.memory('VmHWM'):.0f} MiB")

    @measures_memory
    def test_running_out_of_memory_is_a_refusal(self) -> None:
        server = self.serve(launcher=capped(96))
        server.ok("PUT", "/v1/tracks/a", flat(1))
        huge = b'{"keys":[' + b'{"value":[0,0,0,0,0,0,0,0]},' * 400_000 + b'{"value":[0,0,0,0,0,0,0,0]}]}'
        self.assert_problem(server.call("PUT", "/v1/tracks/a", huge), 503, "out_of_memory")
        self.assertEqual(server.value("a"), 1)
        server.ok("PUT", "/v1/tracks/a", flat(2))

    @measures_memory
    def test_short_texts_do_not_stand_for_much_memory(self) -> None:
        server = self.serve(launcher=capped(256))
        keys = [{"value": count, "ease": f"steps({count})"} for count in range(1, 10_001)]
        server.ok("PUT", "/v1/tracks/a", b"\xef\xbb\xbf" * 4_000_000 + json.dumps({"keys": keys}).encode())
        self.assertEqual(server.ok("GET", "/v1/tracks/a/samples?at=3.6").json["value"], [4.5])

    def test_long_work_is_stopped_and_holds_up_no_read(self) -> None:
        data = self.folder()
        with Keyrail(data=data) as server:
            server.ok("PUT", "/v1/tracks/slow", slow_to_report(10_000))
            server.ok("PUT", "/v1/tracks/cold", flat(1))
        server = self.serve("--max-work-seconds", "1", data=data, launcher=ONE_CORE)
        with ThreadPoolExecutor(WORKERS + 1) as pool:
            asked = [pool.submit(server.call, "GET", "/v1/tracks/slow/report") for _ in range(WORKERS + 1)]
            wait_until(lambda: server.metric("keyrail_cache_loads_total") == 1)
            wait_until(lambda: server.metric("keyrail_waiting_jobs") == 1)
            self.assertEqual(server.value("cold"), 1)
            server.ok("PUT", "/v1/tracks/cold", flat(2))
            self.assertFalse(any(one.done() for one in asked))
        for stopped in asked:
            self.assert_problem(stopped.result(), 400, "too_much")
            self.assertIn("--max-work-seconds", stopped.result().json["detail"])
        self.assertEqual(server.value("slow"), [0, 0])

    @measures_memory
    def test_a_crowd_of_large_uploads_is_thinned_out(self) -> None:
        server = self.serve("--max-in-flight-mb", "8", "--cache-mb", "16", launcher=capped(256))
        body = json.dumps(flat(1, 100_000)).encode()

        def upload(number: int) -> int:
            reply = server.call("PUT", f"/v1/tracks/t{number}", body)
            if reply.status != 201:
                self.assert_problem(reply, 503, "overloaded")
            return reply.status

        with ThreadPoolExecutor(100) as pool:
            statuses = Counter(pool.map(upload, range(100)))
        self.assertEqual(set(statuses), {201, 503})
        self.assertEqual(len(server.ok("GET", "/v1/tracks").json["items"]), statuses[201])
        wait_until(lambda: server.metric("keyrail_in_flight_bytes") == 0)
        report(f"100 uploads of {len(body) / MIB:.1f} MiB at once: {statuses[201]} stored, "
               f"{statuses[503]} told to retry; peak {server.memory('VmHWM'):.0f} MiB")

    @measures_memory
    def test_memory_follows_the_cache_budget_not_what_is_stored(self) -> None:
        data, count, budget = self.folder(), rounds(100, 1000), 16
        body = json.dumps({"keys": [{"value": [i % 7, i % 5, i % 3]} for i in range(5000)]}).encode()

        def start() -> tuple[Keyrail, str]:
            began = time.perf_counter()
            server = Keyrail("--cache-mb", str(budget), data=data, launcher=capped(256)).__enter__()
            return server, f"{1000 * (time.perf_counter() - began):.0f} ms and {server.memory():.0f} MiB"

        with contextlib.ExitStack() as stack:
            server, empty = start()
            stack.push(server)
            idle = server.memory()
            for number in range(count):
                server.ok("PUT", f"/v1/tracks/t{number}", body)
        server, full = start()
        self.addCleanup(server.__exit__)
        self.assertLess(server.memory(), idle + 4)
        for number in range(count):
            server.value(f"t{number}")
        self.assertLessEqual(server.metric("keyrail_cache_bytes"), budget * MIB)
        self.assertGreater(server.metric("keyrail_cache_evictions_total"), count / 2)
        wait_until(lambda: server.memory() < idle + 3 * budget)
        stored = (data / "keyrail.db").stat().st_size / MIB
        report(f"start when empty: {empty}; with {stored:.0f} MiB stored: {full}; "
               f"{server.memory():.0f} MiB after reading it all through a cache of {budget}")

    def test_stalled_clients_hold_up_nobody(self) -> None:
        # With timeouts this long, a server that waited for any of them would never finish the test.
        server = self.serve("--threads", "1", "--read-timeout", "3600", "--write-timeout", "3600")
        server.ok("PUT", "/v1/tracks/a", flat(1))

        def latencies() -> str:
            return (f"{median_milliseconds(server, 'GET', '/v1/tracks/a/samples?at=0'):.2f} ms a read, "
                    f"{median_milliseconds(server, 'GET', '/v1/tracks/a/report'):.2f} a report, "
                    f"{median_milliseconds(server, 'PUT', '/v1/tracks/b', flat(1)):.2f} a write")

        alone, each = latencies(), rounds(20, 150)
        for sent in (b"", b"GET /v1/tra", b"PUT /v1/tracks/c HTTP/1.1\r\nContent-Length: 100000000\r\n\r\n{",
                     b"GET /v1/tracks/a/samples?count=7000000&format=f64 HTTP/1.1\r\n\r\n",
                     b"GET /v1/events HTTP/1.1\r\n\r\n"):
            for _ in range(each):
                self.connect(server, sent)
        wait_until(lambda: server.metric("keyrail_connections") > 5 * each)
        wait_until(lambda: server.metric("keyrail_in_flight_bytes") > 0)
        wait_until(lambda: server.metric("keyrail_waiting_jobs") == 0)
        beside = latencies()
        self.assertGreater(server.metric("keyrail_connections"), 5 * each)
        report(f"alone: {alone}; beside {5 * each} stalled clients: {beside}; {server.memory():.0f} MiB")

    def test_connections_are_capped_short_of_the_file_limit(self) -> None:
        server = self.serve("--threads", "1", launcher=("prlimit", "--nofile=128"))
        subscribers = [self.connect(server, b"GET /v1/events HTTP/1.1\r\n\r\n") for _ in range(96)]
        for subscriber in subscribers:
            self.assertEqual(subscriber.recv(12), b"HTTP/1.1 200")
        self.assert_problem(server.call("GET", "/v1/tracks"), 503, "overloaded")
        subscribers[0].close()
        wait_until(lambda: server.call("PUT", "/v1/tracks/a", flat(1)).status == 201)
