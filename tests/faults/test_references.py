"""Writers on two replicas that race to break the references between documents."""

import collections
import threading
from concurrent.futures import ThreadPoolExecutor

from harness import FaultTest, postgres, report, rounds
from postgres import run_sql

STILL = {"position": [0, 0, 0], "fov": {"keys": [{"value": 30}, {"value": 40}]}}


def standing(x):
    return {"keys": [{"value": [x, 0, 0]}, {"value": [x, 0, 0]}]}


class References(FaultTest):
    def setUp(self):
        self.url = postgres().new_database()
        self.pair = [self.serve("--database", self.url) for _ in range(2)]
        self.pool = self.enterContext(ThreadPoolExecutor(3))

    def race(self, *calls):
        """Sends the calls at once, to the replicas in turn, and returns what became of each."""
        start = threading.Barrier(len(calls))

        def send(place, call):
            start.wait(60)
            reply = self.pair[place % 2].call(*call)
            return "stored" if reply.status < 300 else reply.json["code"]

        return tuple(self.pool.map(send, range(len(calls)), calls))

    def assert_every_camera_plays(self):
        sequence = run_sql(self.url, "SELECT max(sequence) FROM keyrail.changes").strip()
        for server in self.pair:
            server.ok("GET", "/v1/samples?prefix=&at=0", Keyrail_Sequence=sequence)

    def test_of_following_a_track_and_deleting_it_exactly_one_succeeds(self):
        outcomes = collections.Counter()
        for _ in range(rounds(15, 1000)):
            self.pair[0].ok("PUT", "/v1/cameras/chase", STILL)
            self.pair[1].ok("PUT", "/v1/tracks/hero", standing(1))
            follow = ("PUT", "/v1/cameras/chase", {"position": {"follow": "hero"}})
            outcomes[self.race(follow, ("DELETE", "/v1/tracks/hero"))] += 1
            self.assert_every_camera_plays()
        self.assertLessEqual(set(outcomes), {("stored", "in_use"), ("unknown_reference", "stored")})
        report(f"following against deleting: {dict(outcomes)}")

    def test_of_three_writes_that_would_close_a_cycle_exactly_one_is_refused(self):
        refused = collections.Counter()
        ring = [("PUT", f"/v1/cameras/{a}", {"shots": [{"camera": b}]}) for a, b in ("ab", "bc", "ca")]
        for _ in range(rounds(15, 1000)):
            for _, path, _ in ring:
                self.pair[0].ok("PUT", path, STILL)
            outcome = self.race(*ring)
            self.assertCountEqual(outcome, ["stored", "stored", "cycle"])
            refused[outcome.index("cycle")] += 1
            self.assert_every_camera_plays()
        report(f"rings of three sequences, by the write that was refused: {dict(refused)}")

    def test_a_change_on_one_replica_reaches_its_dependants_on_the_other(self):
        first, second = self.pair
        first.ok("PUT", "/v1/tracks/hero", standing(0))
        second.ok("PUT", "/v1/cameras/chase", {"position": {"follow": "hero"}})
        first.ok("PUT", "/v1/cameras/film", {"shots": [{"camera": "chase"}]})
        path = "/v1/cameras/film/samples?at=0"
        for x in range(1, rounds(15, 1000)):
            writer, reader = self.pair[x % 2], self.pair[1 - x % 2]
            sequence = writer.ok("PUT", "/v1/tracks/hero", standing(x)).headers["Keyrail-Sequence"]
            seen = reader.ok("GET", path, Keyrail_Sequence=sequence)
            self.assertEqual(seen.json["position"], [[x, 0, 0]])
            self.assertEqual(seen.headers["ETag"], writer.ok("GET", path).headers["ETag"])
