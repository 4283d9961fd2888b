#!/usr/bin/python3
"""A real PostgreSQL for tests. As a program, runs its arguments with KEYRAIL_TEST_DATABASE set to the URL."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PASSWORD = "s3cret-for-tests"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def tool(name: str) -> str:
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if not found:
        raise RuntimeError("PostgreSQL is not installed. ./dev test installs it.")
    return str(found[-1])


class Postgres:
    """A new cluster on a free loopback port, as a context manager."""

    def __init__(self) -> None:
        self.port = free_port()
        self.databases = 0
        # PostgreSQL refuses to run as root.
        self.as_owner: dict[str, Any] = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}

    def __enter__(self) -> "Postgres":
        self.folder = Path(tempfile.mkdtemp(prefix="keyrail-postgres-", dir="/tmp"))
        (self.folder / "password").write_text(PASSWORD)
        if self.as_owner:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, "postgres")
        # A locale whose order is not that of bytes, as most real databases have.
        options = ["--username=keyrail", "--pwfile=password", "--auth=scram-sha-256", "--no-sync",
                   "--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en"]
        subprocess.run([tool("initdb"), *options, "data"], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL, **self.as_owner)
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.crash()
        shutil.rmtree(self.folder)

    def start(self) -> None:
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(
                [tool("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "",
                 "-c", "recovery_init_sync_method=syncfs"],
                cwd=self.folder, stdout=log, stderr=log, **self.as_owner)
        deadline = time.monotonic() + 60
        while subprocess.run([tool("pg_isready"), "-q", "-d", self.url()]).returncode != 0:
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("PostgreSQL did not start:\n" + (self.folder / "log").read_text())
            time.sleep(0.05)

    def stop(self) -> None:
        """What pg_ctl calls a fast shutdown."""
        self.process.send_signal(signal.SIGINT)
        self.process.wait()

    def crash(self) -> None:
        """An immediate shutdown: the next start has to recover from the write-ahead log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    @contextlib.contextmanager
    def frozen(self) -> Iterator[None]:
        """Connections stay open and nothing answers, as behind a broken network."""
        parent = self.process.pid
        os.kill(parent, signal.SIGSTOP)
        children = [int(pid) for pid in Path(f"/proc/{parent}/task/{parent}/children").read_text().split()]
        try:
            for pid in children:
                os.kill(pid, signal.SIGSTOP)
            yield
        finally:
            for pid in (*children, parent):
                os.kill(pid, signal.SIGCONT)

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://keyrail:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self) -> str:
        """Returns its URL."""
        self.databases += 1
        run_sql(self.url(), f"CREATE DATABASE test{self.databases}")
        return self.url(f"test{self.databases}")


def run_sql(url: str, statement: str) -> str:
    return subprocess.check_output([tool("psql"), "-XAtq", "-d", url, "-c", statement], text=True).strip()


if __name__ == "__main__":
    with Postgres() as cluster:
        status = subprocess.call(sys.argv[1:], env={**os.environ, "KEYRAIL_TEST_DATABASE": cluster.url()})
    sys.exit(status)
