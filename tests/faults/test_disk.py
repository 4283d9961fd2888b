"""A full disk, a damaged file, and two servers on one folder."""

import contextlib
import resource
import shutil
import subprocess
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import MIB, FaultTest, Keyrail, flat, postgres, report, rounds, run_keyrail
from postgres import run_sql

KEYS = 3000


def fill_up(ballast: Path) -> None:
    with contextlib.suppress(OSError), open(ballast, "wb", buffering=0) as file:
        while True:
            file.write(bytes(MIB))


class FullDisk(FaultTest):
    def fill_and_free(self, server: Keyrail, fill: Callable[[], object], free: Callable[[], object]) -> None:
        stored = 0

        def store_next() -> int:
            return server.call("PUT", f"/v1/tracks/t{stored}", flat(stored, KEYS)).status

        while stored < 8:
            self.assertEqual(store_next(), 201)
            stored += 1
        count = rounds(2, 20)
        for _ in range(count):
            fill()
            while store_next() == 201:
                stored += 1
                self.assertLess(stored, 2000, "the disk never filled")
            self.assert_problem(server.call("PUT", "/v1/tracks/t0", flat(-1, 5 * KEYS)), 507, "storage_full")
            # The cache is too small for them all, so these read the disk.
            with ThreadPoolExecutor(4) as pool:
                values = pool.map(server.value, (f"t{i}" for i in range(stored)))
            self.assertEqual(list(values), list(range(stored)))
            self.assertEqual(server.call("GET", f"/v1/tracks/t{stored}").status, 404)
            server.ok("GET", "/readyz")
            free()
            self.assertEqual(store_next(), 201)
            stored += 1
        report(f"filled {count} times; {stored} tracks stayed readable, and writing resumed each time")

    def small_disk(self) -> Path:
        disk = self.folder()
        mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "keyrail-test", str(disk)]
        if subprocess.run(mount, capture_output=True).returncode != 0:
            self.skipTest("mounting needs root")
        self.addCleanup(subprocess.check_call, ["umount", "--lazy", str(disk)])
        return disk

    def test_a_full_file_system(self) -> None:
        disk = self.small_disk()
        server = self.serve("--cache-mb", "1", data=disk / "data")
        self.fill_and_free(server, lambda: fill_up(disk / "ballast"), (disk / "ballast").unlink)

    def test_a_full_tablespace_in_postgres(self) -> None:
        disk, url = self.small_disk(), postgres().url()
        (disk / "space").mkdir()
        shutil.chown(disk / "space", "postgres")
        run_sql(url, f"CREATE TABLESPACE small LOCATION '{disk}/space'")
        self.addCleanup(run_sql, url, "DROP TABLESPACE small")
        run_sql(url, "CREATE DATABASE cramped TABLESPACE small")
        self.addCleanup(run_sql, url, "DROP DATABASE cramped WITH (FORCE)")
        server = self.serve("--cache-mb", "1", "--database", postgres().url("cramped"))

        def fill() -> None:
            # PostgreSQL drops this cache now and then, and takes no new connection until it writes another.
            for cache in disk.rglob("pg_internal.init"):
                cache.unlink()
            fill_up(disk / "ballast")

        self.fill_and_free(server, fill, (disk / "ballast").unlink)

    def test_a_limit_on_file_size(self) -> None:
        data = self.folder()
        server = self.serve("--cache-mb", "1", data=data)

        def limit(size: int) -> None:
            resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

        self.fill_and_free(server, lambda: limit((data / "keyrail.db-wal").stat().st_size + MIB // 8),
                           lambda: limit(resource.RLIM_INFINITY))


class Folder(FaultTest):
    def test_a_damaged_file_is_reported_and_left_untouched(self) -> None:
        data = self.folder()
        with Keyrail(data=data) as server:
            server.ok("PUT", "/v1/tracks/a", flat(1, KEYS))
        file = data / "keyrail.db"
        sound = file.read_bytes()
        noise = b"\xa5" * 4096
        for damaged in (noise + sound[4096:], sound[:8192] + noise + sound[12288:], sound[:len(sound) // 2]):
            file.write_bytes(damaged)
            for command in (("serve", "--port", "0"), ("backup", str(data / "backup"))):
                result = run_keyrail(*command, "--data", data)
                self.assertEqual(result.returncode, 1)
                self.assertRegex(result.stderr, "keyrail.db, which was left untouched.* damaged .* backup")
                self.assertEqual(file.read_bytes(), damaged)
                self.assertEqual([path.name for path in data.iterdir()], ["keyrail.db"])

    def test_a_second_server_is_refused(self) -> None:
        data = self.folder()
        first = self.serve(data=data)
        result = run_keyrail("serve", "--port", "0", "--data", data)
        self.assertEqual(result.returncode, 1)
        self.assertIn(f"Another Keyrail server is using {data}", result.stderr)
        first.ok("PUT", "/v1/tracks/a", flat(1))
