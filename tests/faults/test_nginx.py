"""docker/team/nginx.conf in a real nginx, in front of two replicas."""

import http.client
import json
import socket
import ssl
import subprocess

from harness import Client, FaultTest, flat, postgres, wait_until
from postgres import free_port
from server import ROOT

TOKEN = "token-for-tests"


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Nginx(FaultTest):
    def setUp(self) -> None:
        flags = ("--database", postgres().new_database(), "--token", TOKEN, "--log-format", "json")
        self.pair = [self.serve(*flags, "--log-level", "info") for _ in range(2)]
        home, port = self.folder(), free_port()
        home.chmod(0o755)
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost",
                        "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "key.pem",
                        "-out", "certificate.pem"], cwd=home, check=True, capture_output=True)
        site = (ROOT / "docker/team/nginx.conf").read_text()
        for there, here in {"keyrail-1:7420": f"127.0.0.1:{self.pair[0].port}",
                            "keyrail-2:7420": f"127.0.0.1:{self.pair[1].port}",
                            "listen 443": f"listen 127.0.0.1:{port}",
                            "/etc/nginx/tls": str(home), "/var/cache/nginx": str(home)}.items():
            self.assertIn(there, site)
            site = site.replace(there, here)
        scratch = "".join(f"{kind}_temp_path {home}/{kind};"
                          for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (home / "nginx.conf").write_text(
            f"daemon off; pid {home}/pid; events {{}} http {{ access_log off; {scratch}\n{site}}}")
        nginx = subprocess.Popen(["/usr/sbin/nginx", "-c", home / "nginx.conf", "-e", home / "errors"])
        self.addCleanup(nginx.wait)
        self.addCleanup(nginx.terminate)
        wait_until(lambda: nginx.poll() is not None or is_listening(port))
        self.assertIsNone(nginx.poll(), (home / "errors").read_text())
        trust = ssl.create_default_context(cafile=home / "certificate.pem")
        # Shorter than a heartbeat's interval, so that an event held in a buffer fails the test.
        self.front = Client(lambda: http.client.HTTPSConnection("127.0.0.1", port, timeout=10, context=trust),
                            Authorization="Bearer " + TOKEN)

    def test_it_balances_streams_events_and_passes_over_a_dead_replica(self) -> None:
        with self.front.events() as events:
            for value in range(4):
                sequence = self.front.ok("PUT", "/v1/tracks/a", flat(value)).headers["Keyrail-Sequence"]
                self.assertEqual(next(events)["revision"], value + 1)
                self.assertEqual(self.front.value("a", Keyrail_Sequence=sequence), value)
        ids = [self.front.ok("GET", "/v1/tracks").headers["X-Request-Id"] for _ in range(2)]
        for server in self.pair:
            wait_until(lambda: any(each in server.log for each in ids))

        self.pair[0].kill()
        for value in range(4):
            self.front.ok("PUT", "/v1/tracks/a", flat(value))
            self.assertEqual(self.front.value("a"), value)

    def test_large_requests_and_conditions_get_through(self) -> None:
        large = json.dumps(flat(1, 50_000)).encode()
        tag = self.front.ok("PUT", "/v1/tracks/a", large).headers["ETag"]
        times = ",".join(map(str, range(20_000)))
        self.assertEqual(len(self.front.ok("GET", "/v1/tracks/a/samples?at=" + times).json["value"]), 20_000)
        self.assertEqual(self.front.call("GET", "/v1/tracks/a", If_None_Match=tag).status, 304)
        self.assertEqual(self.front.call("DELETE", "/v1/tracks/a", If_Match='"stale"').status, 412)
        self.assertEqual(self.front.call("GET", "/metrics").status, 404)

    def test_only_numbered_revisions_are_cached_and_only_for_their_token(self) -> None:
        self.front.ok("PUT", "/v1/tracks/a", flat(1))
        path = "/v1/tracks/a/samples?count=2"
        pinned = path + "&revision=1"
        self.assertEqual([self.front.ok("GET", pinned).headers["X-Cache"] for _ in range(2)], ["MISS", "HIT"])
        self.assertEqual(self.front.call("GET", pinned, Authorization="Bearer wrong").status, 401)
        self.assertIn("csv", self.front.ok("GET", pinned, Accept="text/csv").headers["Content-Type"])
        self.assertEqual([self.front.ok("GET", path).headers["X-Cache"] for _ in range(2)], [None, None])

        self.front.ok("DELETE", "/v1/tracks/a")
        sequence = self.front.ok("PUT", "/v1/tracks/a", flat(2)).headers["Keyrail-Sequence"]
        self.assertEqual(self.front.ok("GET", pinned, Keyrail_Sequence=sequence).json["value"], [2, 2])
