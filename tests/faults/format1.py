"""Databases as the first release left them, made from the store's fixtures."""

import contextlib
import json
import sqlite3
from pathlib import Path

from harness import Client, postgres
from postgres import run_sql

FIXTURES = Path(__file__).resolve().parents[1] / "store"
DUMP = (FIXTURES / "sqlite/format1.sql").read_text()
REVISIONS = [json.loads(line) for line in (FIXTURES / "sqlite/format1.jsonl").read_text().splitlines()]
PATHS = [
    "tracks/fields?revision=1",
    "tracks/schemes?revision=1",
    "tracks/schemes?revision=2",
    "tracks/turn?revision=1",
    "cameras/aimed?revision=1",
    "cameras/turned?revision=1",
]


class OldSqlite:
    def __init__(self, folder: Path) -> None:
        self.folder, self.file, self.flags = folder, folder / "keyrail.db", ()
        with contextlib.closing(sqlite3.connect(self.file)) as database:
            database.executescript("PRAGMA journal_mode = WAL;" + DUMP)

    def state(self) -> tuple[int, int]:
        """The format's number, and the count of tables."""
        with contextlib.closing(sqlite3.connect(self.file)) as database:
            query = (
                "SELECT user_version, count(*) FROM pragma_user_version, sqlite_schema WHERE type = 'table'"
            )
            return database.execute(query).fetchone()


class OldPostgres:
    def __init__(self, folder: Path) -> None:
        self.url = postgres().new_database()
        self.folder, self.flags = folder, ("--database", self.url)
        rows = [line.replace(",X'", ",'\\x") for line in DUMP.splitlines() if line.startswith("INSERT")]
        tables = (FIXTURES / "postgres/format1.sql").read_text()
        run_sql(self.url, "\n".join(["SET search_path = keyrail;", tables, *rows]))

    def state(self) -> tuple[int, int]:
        query = (
            "SELECT max(version), count(*) FROM keyrail.format, pg_tables "
            "WHERE schemaname = 'keyrail' AND tablename <> 'format'"
        )
        version, tables = run_sql(self.url, query).split("|")
        return int(version), int(tables)


def verify_old_documents(client: Client) -> None:
    for path, expected in zip(PATHS, REVISIONS, strict=True):
        stored = client.ok("GET", "/v1/" + path).json
        assert {name: stored[name] for name in expected} == expected, f"{path} has changed"
