"""Stands in for a balancer that sends every read to a replica that is behind."""

import contextlib
import http.client
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from server import Server


class Balancer(ThreadingHTTPServer):
    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}"


@contextlib.contextmanager
def lagging(server: Server) -> Iterator[Balancer]:
    """A read shows the first revision, unless it names the latest write that went through."""
    latest = 0

    class Relay(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self) -> None:
            is_behind = int(self.headers.get("Keyrail-Sequence", 0)) < latest
            if is_behind and not self.path.startswith("/v1/events"):
                self.path += ("&" if "?" in self.path else "?") + "revision=1"
            self.do_PUT()

        def do_PUT(self) -> None:
            nonlocal latest
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            upstream = http.client.HTTPConnection("127.0.0.1", server.port)
            self.close_connection = True
            with contextlib.closing(upstream), contextlib.suppress(OSError, http.client.HTTPException):
                upstream.request(self.command, self.path, body, dict(self.headers))
                reply = upstream.getresponse()
                latest = int(reply.headers.get("Keyrail-Sequence", latest))
                self.send_response_only(reply.status)
                for name in ("Content-Type", "Keyrail-Sequence"):
                    if name in reply.headers:
                        self.send_header(name, reply.headers[name])
                self.send_header("Transfer-Encoding", "chunked")
                self.end_headers()
                while piece := reply.read1():
                    self.wfile.write(b"%x\r\n%b\r\n" % (len(piece), piece))
                self.wfile.write(b"0\r\n\r\n")
                self.close_connection = False

    with Balancer(("127.0.0.1", 0), Relay) as relay:
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()
