"""Two servers on one PostgreSQL, and that database going away."""

import itertools
from concurrent.futures import ThreadPoolExecutor

from harness import FaultTest, Keyrail, flat, postgres, repeating, report, rounds, run_keyrail, wait_until
from postgres import PASSWORD, free_port, run_sql
from writers import acknowledged, mixed_writers, wait_for_each


class Replicas(FaultTest):
    def setUp(self) -> None:
        self.url = postgres().new_database()
        self.pair = [self.serve("--database", self.url, "--log-level", "info") for _ in range(2)]

    def wait_for_readiness(self, status: int) -> float:
        return wait_until(lambda: all(each.call("GET", "/readyz").status == status for each in self.pair))

    def test_racing_writers_lose_no_update(self) -> None:
        each = rounds(15, 250)
        self.pair[0].ok("PUT", "/v1/tracks/counter", flat(0))

        def count(server: Keyrail) -> int:
            """Returns how often If-Match turned it away."""
            statuses: list[int] = []
            while statuses.count(200) < each:
                seen = server.ok("GET", "/v1/tracks/counter")
                more = flat(seen.json["keys"][0]["value"] + 1)
                method, path = ("PUT", "") if len(statuses) % 2 else ("POST", "/keys")
                reply = server.call(method, "/v1/tracks/counter" + path, {"keys": more["keys"]},
                                    If_Match=seen.headers["ETag"])
                self.assertIn(reply.status, (200, 412))
                statuses.append(reply.status)
            return statuses.count(412)

        with ThreadPoolExecutor(8) as pool:
            refused = sum(pool.map(count, self.pair * 4))
        for server in self.pair:
            self.assertEqual(server.value("counter", Keyrail_Sequence=str(8 * each + 1)), 8 * each)
        self.assertGreater(refused, 0)
        report(f"8 writers counted to {8 * each} exactly, with {refused} stale attempts refused")

    def test_a_client_reads_its_own_write_on_the_other_replica(self) -> None:
        count = rounds(50, 2000)
        for value in range(count):
            writer, reader = self.pair[value % 2], self.pair[1 - value % 2]
            sequence = writer.ok("PUT", "/v1/tracks/a", flat(value)).headers["Keyrail-Sequence"]
            self.assertEqual(reader.value("a", Keyrail_Sequence=sequence), value)
        self.assert_problem(reader.call("GET", "/v1/tracks/a", Keyrail_Sequence="soon"), 400, "bad_sequence")
        report(f"{count} writes, each read back at once from the other replica")

    def test_a_lagging_replica_catches_up_when_asked(self) -> None:
        self.pair[0].ok("PUT", "/v1/tracks/a", flat(1))
        # A delete that sends no notification, so that the replica is sure to be behind for a while.
        run_sql(self.url, "DELETE FROM keyrail.documents; "
                          "INSERT INTO keyrail.changes VALUES (2, 'tracks', 'a', 1, 'deleted', 'x')")
        self.assertEqual(self.pair[0].call("GET", "/v1/tracks/a", Keyrail_Sequence="2").status, 404)

    def test_events_reach_every_replica_and_resume_on_another(self) -> None:
        with self.pair[0].events() as first, self.pair[1].events() as second:
            with ThreadPoolExecutor(4) as pool:
                for i in range(20):
                    pool.submit(self.pair[i % 2].ok, "PUT", f"/v1/tracks/t{i}", flat(i))
            heard = list(itertools.islice(first, 20))
            self.assertEqual(list(itertools.islice(second, 20)), heard)
        self.assertEqual([event["sequence"] for event in heard], list(range(1, 21)))
        self.assertEqual({event["id"] for event in heard}, {f"t{i}" for i in range(20)})
        with self.serve("--database", self.url).events(Last_Event_ID="5") as resumed:
            self.assertEqual(list(itertools.islice(resumed, 15)), heard[5:])

    def assert_only_cached_reads_work(self) -> None:
        for server in self.pair:
            for method, path, body in (("PUT", "/live", flat(-1)), ("POST", "/live/keys", flat(-1)["keys"]),
                                       ("DELETE", "/live", None), ("GET", "/absent", None)):
                reply = server.call(method, "/v1/tracks" + path, body)
                self.assert_problem(reply, 503, "storage_unavailable")
            self.assertEqual(server.value("live"), 7)
            self.assertEqual(server.metric("keyrail_database_up"), 0)
            server.ok("GET", "/healthz")

    def cache_live_track(self) -> None:
        self.pair[0].ok("PUT", "/v1/tracks/live", flat(7))
        self.assertEqual(self.pair[1].value("live"), 7)

    def test_restarts_under_load(self) -> None:
        count, reads, slowest = rounds(2, 20), itertools.count(), 0.0
        self.cache_live_track()
        writers = mixed_writers(self.pair[0], "0") + mixed_writers(self.pair[1], "1")

        def read() -> None:
            self.assertEqual(self.pair[next(reads) % 2].value("live"), 7)

        with self.pair[1].events(Last_Event_ID="0") as events:
            with repeating(read, *writers):
                for restart in range(count):
                    wait_for_each(writers)
                    (postgres().crash if restart % 2 else postgres().stop)()
                    try:
                        self.wait_for_readiness(503)
                        self.assert_only_cached_reads_work()
                    finally:
                        postgres().start()
                    slowest = max(slowest, self.wait_for_readiness(200))
                wait_for_each(writers)
            last = int(run_sql(self.url, "SELECT max(sequence) FROM keyrail.changes"))
            heard = [event["sequence"] for event in itertools.islice(events, last)]
            self.assertEqual(heard, list(range(1, last + 1)))
        for server in self.pair:
            wait_until(lambda: server.metric("keyrail_change_sequence") == last)
            for writer in writers:
                writer.verify(server)
            self.assertRegex(server.log, "(?s)cannot be reached.*is back")
            self.assertNotIn(PASSWORD, server.log)
        self.assertEqual(sum(writer.unanswered for writer in writers), 0)
        report(f"{count} restarts, {acknowledged(writers)} acknowledged writes, none lost; "
               f"{next(reads)} cached reads, none failed; {last} events, none missed; "
               f"ready again within {slowest:.2f} s")

    def test_a_database_that_stops_answering(self) -> None:
        self.cache_live_track()
        with postgres().frozen():
            noticed = self.wait_for_readiness(503)
            self.assert_only_cached_reads_work()
        self.wait_for_readiness(200)
        wait_until(lambda: self.pair[1].call("PUT", "/v1/tracks/live", flat(8)).status == 200)
        wait_until(lambda: self.pair[0].value("live") == 8)
        report(f"noticed after {noticed:.1f} s")

    def test_a_wrong_database_is_explained_without_the_password(self) -> None:
        for url, cause in ((self.url + "x", "does not exist"),
                           (self.url.replace(PASSWORD, PASSWORD + "x"), "password authentication failed"),
                           (self.url.replace(str(postgres().port), str(free_port())), "Connection refused"),
                           (self.url.replace(PASSWORD, "x@" + PASSWORD), "write @ as %40")):
            result = run_keyrail("serve", "--port", "0", "--database", url)
            self.assertEqual(result.returncode, 1)
            self.assertIn(cause, result.stderr)
            self.assertNotIn(PASSWORD, result.stdout + result.stderr)
        self.assertRegex(self.pair[0].server.output.readline(), r"Data: +postgresql://keyrail@127\.0\.0\.1:")
