"""A TLS front for PostgreSQL that sends records of the largest size, as some managed services do."""

import contextlib
import select
import socket
import socketserver
import ssl
import subprocess
import threading
from collections.abc import Iterator
from pathlib import Path

RECORD = 16384
READY_FOR_QUERY = b"Z\0\0\0\5"
SSL_REQUEST_BYTES = 8


def self_signed(folder: Path) -> ssl.SSLContext:
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1",
                    "-nodes", "-subj", "/CN=localhost", "-keyout", key, "-out", certificate],
                   check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    return context


def relay(client: ssl.SSLSocket, database: socket.socket) -> None:
    """Holds back each answer until it is whole, so that all its records but the last are full."""
    answer = b""
    while True:
        ready = select.select([client, database], [], [], 0.02 if answer else None)[0]
        for source in ready:
            received = source.recv(4 * RECORD)
            if not received:
                return
            if source is client:
                database.sendall(received)
            else:
                answer += received
        if answer and (not ready or answer[:-1].endswith(READY_FOR_QUERY)):
            for start in range(0, len(answer), RECORD):
                client.sendall(answer[start:start + RECORD])
            answer = b""


@contextlib.contextmanager
def tls_front(database_port: int, folder: Path) -> Iterator[int]:
    """Yields its port on loopback. The certificate goes into the folder."""
    context = self_signed(folder)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            with contextlib.suppress(OSError):
                self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.request.recv(SSL_REQUEST_BYTES, socket.MSG_WAITALL)
                self.request.sendall(b"S")
                with (context.wrap_socket(self.request, server_side=True) as client,
                      socket.create_connection(("127.0.0.1", database_port)) as database):
                    database.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    relay(client, database)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as front:
        front.daemon_threads = True
        threading.Thread(target=front.serve_forever, daemon=True).start()
        try:
            yield front.server_address[1]
        finally:
            front.shutdown()
