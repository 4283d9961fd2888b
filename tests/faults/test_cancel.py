"""Work stops when nobody is waiting for it."""

import json
import socket
import time

from harness import FaultTest, Keyrail, flat, slow_to_report, wait_until

REPORT = b"GET /v1/tracks/slow/report HTTP/1.1\r\n\r\n"


class Cancel(FaultTest):
    def start_slow_work(self, server: Keyrail, keys: int = 20_000) -> socket.socket:
        server.ok("PUT", "/v1/tracks/slow", slow_to_report(keys))
        before = server.cpu_seconds()
        client = self.connect(server, REPORT)
        wait_until(lambda: server.cpu_seconds() > before + 0.2)
        return client

    def test_work_stops_when_its_client_leaves(self) -> None:
        server = self.serve("--max-work-seconds", "3600")
        self.start_slow_work(server).close()
        wait_until(lambda: b'code="499"' in server.ok("GET", "/metrics").body)
        self.assertEqual(server.log, "")

    def test_a_client_that_has_only_finished_sending_gets_its_reply(self) -> None:
        server = self.serve("--max-work-seconds", "1")
        client = self.start_slow_work(server)
        client.shutdown(socket.SHUT_WR)
        reply = client.makefile("rb").read()
        self.assertTrue(reply.startswith(b"HTTP/1.1 400 "), reply)
        self.assertIn(b"--max-work-seconds", reply)

    def test_a_write_whose_client_does_not_wait_is_stored(self) -> None:
        server = self.serve()
        body = json.dumps(flat(1)).encode()
        for number in range(20):
            head = b"PUT /v1/tracks/t%d HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (number, len(body))
            self.connect(server, head + body).close()
        wait_until(lambda: len(server.ok("GET", "/v1/tracks").json["items"]) == 20)

    def test_sigterm_cancels_work_after_eight_seconds(self) -> None:
        server = self.serve("--max-work-seconds", "3600")
        client = self.start_slow_work(server, keys=200_000)
        began = time.monotonic()
        server.server.process.terminate()
        self.assertEqual(server.server.process.wait(30), 0)
        self.assertGreater(time.monotonic() - began, 8)
        self.assertRaises(ConnectionResetError, client.recv, 1)
