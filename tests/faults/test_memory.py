"""What requests really hold is counted against --max-in-flight-mb."""

import json
import socket
from typing import Any

from harness import MIB, FaultTest, Keyrail, flat, measures_memory, report, wait_until


def chaikin(levels: int, points: list[Any] = [[0, 0], [1, 1], [2, 0], [3, 1]]) -> dict[str, Any]:
    """A few bytes that compile to about 30 MiB at 17 levels, and to twice as much for each further level."""
    return {"curve": {"type": "chaikin", "points": points, "levels": levels}}


def status_of(client: socket.socket) -> int:
    return int(client.recv(12, socket.MSG_WAITALL)[9:])


@measures_memory
class Memory(FaultTest):
    def slow_reader(self, server: Keyrail, target: str, document: Any = None) -> socket.socket:
        body = json.dumps(document) if document else ""
        head = f"{'POST' if body else 'GET'} {target} HTTP/1.1\r\nContent-Length: {len(body)}\r\n\r\n"
        return self.connect(server, (head + body).encode())

    def test_slow_readers_of_posted_curves_share_the_budget(self) -> None:
        server = self.serve("--max-in-flight-mb", "32")
        server.ok("PUT", "/v1/tracks/a", flat(1))
        idle = server.memory()
        readers = [self.slow_reader(server, "/v1/sample/track?count=2000000", chaikin(17)) for _ in range(16)]
        statuses = [status_of(reader) for reader in readers]
        self.assertEqual(set(statuses), {200, 503})
        self.assertLess(server.memory("VmHWM"), idle + 256)  # Sixteen curves would take over 600 MiB.
        self.assertEqual(server.value("a"), 1)
        server.ok("GET", "/v1/tracks/a/report")
        report(f"{statuses.count(200)} of 16 served, at a peak of {server.memory('VmHWM'):.0f} MiB")
        for reader in readers:
            reader.close()
        wait_until(lambda: server.metric("keyrail_in_flight_bytes") == 0)

    def test_a_short_document_that_compiles_to_too_much_is_refused_part_way(self) -> None:
        path = chaikin(19, [[0, 0, 0], [1, 1, 0], [2, 0, 1]])
        server = self.serve("--max-in-flight-mb", "32")
        idle = server.memory()
        reply = server.call("PUT", "/v1/cameras/a", {"position": path, "target": path})
        self.assert_problem(reply, 400, "too_much")
        self.assertIn("--max-in-flight-mb", reply.json["detail"])
        self.assertLess(server.memory("VmHWM"), idle + 160)
        self.assertEqual(server.call("GET", "/v1/cameras/a").status, 404)

    def test_a_stored_document_loads_under_any_limit(self) -> None:
        data = self.folder()
        with Keyrail(data=data) as server:
            for _ in range(2):
                server.ok("PUT", "/v1/tracks/a", chaikin(19, [[0] * 6, [1] * 6, [0] * 6]))
            self.assertGreater(server.metric("keyrail_cache_bytes"), 100 * MIB)
        server = self.serve("--max-in-flight-mb", "1", "--cache-mb", "1", data=data)
        for revision in (1, 2):
            reply = server.ok("GET", f"/v1/tracks/a/samples?count=20000&revision={revision}")
            self.assertEqual(len(reply.json["value"]), 20_000)

    def test_tables_built_while_streaming_are_counted(self) -> None:
        server = self.serve()
        reader = self.slow_reader(server, "/v1/sample/track?count=5000000&by=distance&format=f32",
                                  {"keys": [{"value": [i % 7, i % 5]} for i in range(4000)]})
        self.assertEqual(status_of(reader), 200)
        at_first = server.metric("keyrail_in_flight_bytes")
        reader.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, MIB)
        reader.makefile("rb").read(30 * MIB)
        self.assertGreater(server.metric("keyrail_in_flight_bytes"), at_first + 2 * MIB)

    def test_documents_that_readers_hold_outside_the_cache_are_counted(self) -> None:
        server = self.serve("--max-in-flight-mb", "32")
        samples = "/v1/tracks/a/samples?count=2000000"
        server.ok("PUT", "/v1/tracks/a", chaikin(17))
        size = server.metric("keyrail_cache_bytes")
        readers = [self.slow_reader(server, samples) for _ in range(3)]
        self.assertEqual([status_of(reader) for reader in readers], [200] * 3)
        self.assertEqual(server.metric("keyrail_uncached_bytes"), 0)

        server.ok("PUT", "/v1/tracks/a", flat(1))
        self.assertEqual(server.metric("keyrail_uncached_bytes"), size)
        self.assertEqual(status_of(self.slow_reader(server, samples + "&revision=1")), 503)
        for reader in readers:
            reader.close()
        wait_until(lambda: server.metric("keyrail_uncached_bytes") == 0)
