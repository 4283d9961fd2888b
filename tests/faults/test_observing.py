"""Metrics and logs."""

import json
import subprocess

from harness import FaultTest, Keyrail, flat, wait_until


class Observing(FaultTest):
    def test_metrics_count_and_pass_promtool(self) -> None:
        server = self.serve("--token", "secret")
        self.assertEqual(server.call("GET", "/metrics").status, 401)
        self.assertEqual(server.ok("GET", "/readyz").json, {"status": "ready"})
        server.headers = {"Authorization": "Bearer secret"}
        server.ok("PUT", "/v1/tracks/a", flat(1))
        for _ in range(3):
            server.call("GET", "/v1/tracks/absent")
        self.assertEqual(server.metric('keyrail_requests_total{code="404"}'), 3)
        self.assertEqual(server.metric('keyrail_request_duration_seconds_bucket{le="+Inf"}'), 7)
        self.assertEqual(server.metric("keyrail_cache_documents"), 1)
        self.assertEqual(server.metric("keyrail_change_sequence"), 1)
        wait_until(lambda: server.metric("keyrail_connections") == 1)
        checked = subprocess.run(["promtool", "check", "metrics"], input=server.ok("GET", "/metrics").body,
                                 capture_output=True)
        self.assertEqual((checked.returncode, checked.stderr), (0, b""))

    def test_json_logs_have_ids_and_keep_text_as_text(self) -> None:
        odd_path = '/v1/tracks/a","level":"\\'
        with Keyrail("--log-format", "json", "--log-level", "info", "--token", "secret") as server:
            server.headers = {"Authorization": "Bearer secret"}
            replies = [server.call("PUT", "/v1/tracks/a", flat(1), X_Request_Id="from-proxy.1"),
                       server.call("GET", odd_path + "?revision=1", X_Request_Id='not "plain"'),
                       server.call("GET", "/healthz")]
            server.server.process.terminate()
            server.server.process.wait()
            text = server.log
        *requests, last = [json.loads(line) for line in text.splitlines()]
        ids = [reply.headers["X-Request-Id"] for reply in replies]
        self.assertRegex(" ".join(ids), r"^from-proxy\.1 ([0-9a-f]{16}) (?!\1)[0-9a-f]{16}$")
        logged = [(line["request_id"], line["method"], line["path"], line["status"]) for line in requests]
        self.assertEqual(logged, [(ids[0], "PUT", "/v1/tracks/a", 201), (ids[1], "GET", odd_path, 404),
                                  (ids[2], "GET", "/healthz", 200)])
        self.assertEqual((last["level"], last["message"]), ("info", "Stopped"))
        self.assertNotIn("secret", text)
