"""keyrail backup and keyrail restore."""

from pathlib import Path
from typing import Any

from harness import Client, FaultTest, Keyrail, flat, postgres, repeating, run_keyrail
from writers import mixed_writers, wait_for_each

CAMERA = {"name": "Tür", "keys": [{"time": 0, "position": [0, 0, 0]}, {"time": 0.1, "position": [1, 2, 3]}]}


def everything(client: Client) -> dict[str, Any]:
    """Each list, and the bytes and ETag of each revision of each document."""
    found = {}
    for collection in ("/v1/tracks", "/v1/cameras"):
        found[collection] = client.ok("GET", collection).json
        found[collection + "?deleted=true"] = client.ok("GET", collection + "?deleted=true").json
        for item in found[collection]["items"]:
            path = f"{collection}/{item['id']}"
            for version in client.ok("GET", path + "/revisions").json["items"]:
                reply = client.ok("GET", f"{path}?revision={version['revision']}")
                found[f"{path}@{version['revision']}"] = (version, reply.headers["ETag"], reply.body)
    return found


class Backup(FaultTest):
    def succeed(self, *arguments: str | Path) -> str:
        result = run_keyrail(*arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def refuse(self, cause: str, *arguments: str | Path, launcher: tuple[str, ...] = ()) -> None:
        result = run_keyrail(*arguments, launcher=launcher)
        self.assertEqual(result.returncode, 1)
        self.assertIn(cause, result.stderr)

    def test_history_moves_to_postgres_and_back(self) -> None:
        home, url = self.folder(), postgres().new_database()
        server = self.serve(data=home / "first")
        server.ok("PUT", "/v1/cameras/shot", CAMERA)
        server.ok("PUT", "/v1/tracks/a", flat(0.1, 2000))
        for time in range(5):
            server.ok("POST", "/v1/tracks/a/keys", [{"time": 400.5 * time, "value": -1e-300}])
        server.ok("PUT", "/v1/cameras/lens", {"position": [0, 0, 0], "fov": flat(40, 500)})
        server.ok("PUT", "/v1/tracks/gone", flat(3))
        server.ok("DELETE", "/v1/tracks/gone")
        original = everything(server)

        said = self.succeed("backup", home / "1", "--data", home / "first")
        self.assertIn("3 documents and 1 deleted document with 9 revisions", said)
        self.succeed("restore", home / "1", "--database", url)
        self.assertEqual(everything(self.serve("--database", url)), original)
        self.succeed("backup", home / "2", "--database", url)
        self.succeed("restore", home / "2", "--data", home / "second")
        second = self.serve(data=home / "second")
        self.assertEqual(everything(second), original)
        second.ok("POST", "/v1/tracks/gone/restore")
        self.assertEqual(second.value("gone"), 3)
        for private in (home / "2", home / "second", *(home / "second").iterdir()):
            self.assertEqual(private.stat().st_mode & 0o077, 0, private)

    def test_a_backup_under_writes_is_of_one_instant(self) -> None:
        for place in (("--data", str(self.folder())), ("--database", postgres().new_database())):
            home = self.folder()
            with Keyrail(data=place[1]) if place[0] == "--data" else Keyrail(*place) as server:
                writers = mixed_writers(server)
                with repeating(*writers):
                    wait_for_each(writers)
                    before = [list(writer.acknowledged) for writer in writers]
                    self.succeed("backup", home / "backup", *place)
                    wait_for_each(writers)
            self.succeed("restore", home / "backup", "--data", home / "restored")
            restored = self.serve(data=home / "restored")
            for writer, due in zip(writers, before):
                writer.acknowledged = due
                writer.verify(restored)

    def test_nothing_is_overwritten_unasked_or_by_a_failure(self) -> None:
        home = self.folder()
        data, file = home / "data", home / "backup"
        self.refuse("There is no", "backup", file, "--data", data)
        with Keyrail(data=data) as server:
            server.ok("PUT", "/v1/tracks/a", flat(1, 20000))
            self.succeed("backup", file, "--data", data)
            kept = file.read_bytes()
            server.ok("PUT", "/v1/tracks/a", flat(2, 20000))
            self.refuse("add --replace", "backup", file, "--data", data)
            self.refuse("the database itself", "backup", data / "keyrail.db", "--data", data, "--replace")
            self.refuse("is full", "backup", file, "--data", data, "--replace",
                        launcher=("prlimit", "--fsize=200000"))
            self.assertEqual(file.read_bytes(), kept)
            self.assertEqual(sorted(home.iterdir()), [file, data])
            self.refuse("Another Keyrail server", "restore", file, "--data", data, "--replace")
        self.refuse("holds documents already", "restore", file, "--data", data)
        self.refuse("Both --data and", "restore", file, "--data", data, "--database", postgres().url())
        for junk in (b"", b"not a backup" * 100, kept[:len(kept) // 2]):
            (home / "junk").write_bytes(junk)
            self.refuse("Cannot use", "restore", home / "junk", "--data", data, "--replace")
        with Keyrail(data=data) as server:
            self.assertEqual(server.value("a"), 2)

        self.succeed("restore", file, "--data", data, "--replace")
        server = self.serve(data=data)
        self.assertEqual(server.value("a"), 1)
        with server.events(Last_Event_ID="2") as events:
            self.assertEqual(next(events)["change"], "reload")
