"""docker/team/nginx.conf in a real nginx, in front of two replicas."""

import gzip
import http.client
import json
import socket
import socketserver
import ssl
import struct
import subprocess
import threading

from harness import Client, FaultTest, Keyrail, flat, postgres, wait_until
from postgres import free_port
from server import ROOT

TOKEN = "token-for-tests"


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Dns(socketserver.UDPServer):
    """Stands in for Docker's DNS: answers every question with `addresses`."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), socketserver.BaseRequestHandler)
        self.addresses: list[str] = []

    def finish_request(self, request, client_address) -> None:
        question, addresses = request[0], list(self.addresses)
        head = question[:2] + struct.pack(">5H", 0x8180, 1, len(addresses), 0, 0)
        # Each record points back to the question's name, and may be kept for 600 s, as Docker's may.
        record = struct.pack(">3HIH", 0xC00C, 1, 1, 600, 4)
        answers = b"".join(record + socket.inet_aton(address) for address in addresses)
        self.socket.sendto(head + question[12:] + answers, client_address)


class Nginx(FaultTest):
    def start_replica(self, address: str) -> Keyrail:
        self.dns.addresses.append(address)
        return self.serve("--host", address, "--port", str(self.replica_port), "--database", self.database,
                          "--token", TOKEN, "--public-cache", "--log-format", "json", "--log-level", "info")

    def setUp(self) -> None:
        self.dns = self.enterContext(Dns())
        threading.Thread(target=self.dns.serve_forever, args=(0.01,)).start()
        self.addCleanup(self.dns.shutdown)
        self.database, self.replica_port = postgres().new_database(), free_port()
        self.pair = [self.start_replica(address) for address in ("127.0.0.2", "127.0.0.3")]
        home, port = self.folder(), free_port()
        home.chmod(0o755)
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost",
                        "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "key.pem",
                        "-out", "certificate.pem"], cwd=home, check=True, capture_output=True)
        site = (ROOT / "docker/team/nginx.conf").read_text()
        for there, here in {"replicas:7420": f"replicas:{self.replica_port}",
                            "127.0.0.11": f"127.0.0.1:{self.dns.server_address[1]}",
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
        self.curl = ["curl", "--silent", "--noproxy", "*", "--cacert", str(home / "certificate.pem"),
                     "--header", "Authorization: Bearer " + TOKEN, f"https://127.0.0.1:{port}/v1/tracks"]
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
        for server in self.pair:
            wait_until(lambda: self.front.ok("GET", "/v1/tracks").headers["X-Request-Id"] in server.log)

        self.pair[0].kill()
        for value in range(4):
            self.front.ok("PUT", "/v1/tracks/a", flat(value))
            self.assertEqual(self.front.value("a"), value)

    def test_it_finds_replicas_that_come_back_at_new_addresses(self) -> None:
        self.front.ok("PUT", "/v1/tracks/a", flat(1))
        for server in self.pair:
            server.kill()
        self.dns.addresses.clear()
        self.start_replica("127.0.0.4")
        wait_until(lambda: self.front.call("GET", "/v1/tracks/a").status == 200)

    def test_it_speaks_http2(self) -> None:
        flags = ["--http2", "--write-out", "%{http_version} %{http_code}", "--data", json.dumps(flat(1))]
        printed = subprocess.check_output([*self.curl, *flags], text=True, timeout=60)
        self.assertEqual(printed.splitlines()[-1], "2 201")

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

    def test_a_compressed_reply_is_cached_only_for_clients_that_accept_it(self) -> None:
        self.front.ok("PUT", "/v1/tracks/a", flat(1, 200))
        pinned = "/v1/tracks/a/segments?revision=1"
        replies = [self.front.ok("GET", pinned, Accept_Encoding=coding)
                   for coding in ("gzip", "identity") * 2]
        self.assertEqual([reply.headers["X-Cache"] for reply in replies], ["MISS", "MISS", "HIT", "HIT"])
        self.assertEqual(gzip.decompress(replies[2].body), replies[3].body)
        self.assertEqual(self.front.call("GET", pinned, If_None_Match=replies[2].headers["ETag"]).status, 304)
