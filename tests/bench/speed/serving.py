"""Requests a second beside nginx and Fastify."""

import contextlib
import json
import socket
import subprocess
import time

from common import HERE, ON_CLIENT_CORE, ON_SERVER_CORE, Client, Server, medians, output_of, row

ONE = "/v1/tracks/t0/samples?at=T0"
THOUSAND = "/v1/tracks/t0/samples?count=1000&from=T0&to=T1"
MANY = "/v1/samples?tracks=" + ",".join(f"t{i}" for i in range(100)) + "&at=T0"

NGINX = """daemon off; master_process off; pid {folder}/nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off; sendfile on; tcp_nopush on; keepalive_requests 100000000; open_file_cache max=10;
  client_body_temp_path {folder}; proxy_temp_path {folder}; fastcgi_temp_path {folder};
  uwsgi_temp_path {folder}; scgi_temp_path {folder};
  server {{
    listen 127.0.0.1:{port};
    location = /v1/tracks/t0/samples {{ default_type application/json; return 200 '{reply}'; }}
    location = /rows {{ root {folder}; }}
  }}
}}
"""


def wrk(port, path, connections=32, seconds=2, launcher=ON_CLIENT_CORE):
    command = ("wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "-s", HERE / "varied.lua")
    result = json.loads(
        output_of(*launcher, *command, f"http://127.0.0.1:{port}", "--", path).splitlines()[-1]
    )
    if result["failed"]:
        raise RuntimeError(f"{result['failed']} requests for {path} failed")
    return result


@contextlib.contextmanager
def running(*command):
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def nginx(folder, reply, rows):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (folder / "rows").write_bytes(rows)
    (folder / "nginx.conf").write_text(NGINX.format(folder=folder, port=port, reply=reply))
    with running(*ON_SERVER_CORE, "/usr/sbin/nginx", "-e", "stderr", "-c", folder / "nginx.conf"):
        for _ in range(200):
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        yield port


def run(folder):
    with contextlib.ExitStack() as stack:
        ours = stack.enter_context(Server(launcher=ON_SERVER_CORE)).port
        client = Client(ours)
        for i in range(100):
            client("PUT", f"/v1/tracks/t{i}", (folder / "track.json").read_bytes())
        reply = client("GET", ONE.replace("T0", "123.456789")).decode()
        rows = client("GET", THOUSAND.replace("T0", "1").replace("T1", "900") + "&format=f32")
        static = stack.enter_context(nginx(folder, reply, rows))
        node = stack.enter_context(running(*ON_SERVER_CORE, "node", HERE / "fastify_server.mjs", folder))
        fastify = int(node.stdout.readline())

        for work, path, peer, port, peer_path, target in (
            ("HTTP, one sample", ONE, "nginx, a fixed reply", static, ONE, 0.8),
            ("HTTP, 1,000 samples as JSON", THOUSAND, "Fastify with three.js", fastify, THOUSAND, 8),
            (
                "HTTP, 1,000 samples as f32",
                THOUSAND + "&format=f32",
                "nginx, a file",
                static,
                "/rows?at=T0",
                0.6,
            ),
            ("HTTP, 100 tracks at one time", MANY, "Fastify with three.js", fastify, MANY, 4),
        ):
            got = medians(mine=lambda: wrk(ours, path)["rate"], theirs=lambda: wrk(port, peer_path)["rate"])
            row(
                work,
                peer,
                f"{got['mine']:,.0f} and {got['theirs']:,.0f} per second",
                got["mine"] / got["theirs"],
                target,
            )
