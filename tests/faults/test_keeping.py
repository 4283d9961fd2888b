"""Deleted documents and old revisions across restarts, changed settings and replicas."""

from datetime import datetime, timedelta

from harness import FaultTest, Keyrail, flat, postgres


class Keeping(FaultTest):
    def test_what_was_stored_is_restored_under_lower_limits(self) -> None:
        data = self.folder()
        with Keyrail(data=data) as server:
            server.ok("PUT", "/v1/tracks/a", flat(1, 50))
            server.ok("PUT", "/v1/tracks/a", flat(2, 50))
            server.ok("DELETE", "/v1/tracks/a")
            server.kill()
        server = self.serve("--max-keys", "10", data=data)
        self.assertEqual(server.call("PUT", "/v1/tracks/b", flat(1, 50)).status, 422)
        self.assertEqual(len(server.ok("POST", "/v1/tracks/a/restore").json["keys"]), 50)
        self.assertEqual(server.ok("POST", "/v1/tracks/a/restore?revision=1").json["revision"], 3)
        self.assertEqual(server.value("a"), 1)

    def test_replicas_with_different_retentions_agree_and_send_ordinary_events(self) -> None:
        url = postgres().new_database()
        keeping = self.serve("--database", url, "--keep-deleted-days", "7")
        erasing = self.serve("--database", url, "--keep-deleted-days", "0")
        with keeping.events() as events:
            keeping.ok("PUT", "/v1/tracks/a", flat(1))
            keeping.ok("PUT", "/v1/tracks/a", flat(2))
            keeping.ok("DELETE", "/v1/tracks/a")
            [item] = erasing.ok("GET", "/v1/tracks?deleted=true").json["items"]
            kept_for = datetime.fromisoformat(item["expires"]) - datetime.fromisoformat(item["deleted"])
            self.assertEqual(kept_for, timedelta(days=7))
            restored = erasing.ok("POST", "/v1/tracks/a/restore")
            self.assertEqual(keeping.value("a", Keyrail_Sequence=restored.headers["Keyrail-Sequence"]), 2)
            erasing.ok("DELETE", "/v1/tracks/a")
            self.assert_problem(keeping.call("POST", "/v1/tracks/a/restore"), 404, "not_found")
            heard = [next(events) for _ in range(5)]
        self.assertEqual([(event["change"], event["revision"]) for event in heard],
                         [("created", 1), ("updated", 2), ("deleted", 2), ("created", 2), ("deleted", 2)])
        self.assertEqual(heard[2]["sequence"], item["deletion"])
