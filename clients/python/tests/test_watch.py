"""Following changes."""

import tempfile
import threading
import unittest

from fixture import DOOR, SHOT, ServerTest
from keyrail import Change, Client, Problem, Watch
from lagging import lagging
from server import Server


def bounded(test: unittest.TestCase, watch: Watch, seconds: float = 20) -> Watch:
    """Closes the watch after a time, so that a missing change fails the test rather than hangs it."""
    timer = threading.Timer(seconds, watch.close)
    timer.start()
    test.addCleanup(timer.cancel)
    return test.enterContext(watch)


class Watching(ServerTest):
    def test_changes_count_from_the_call_and_keep_to_the_prefix(self) -> None:
        watch = bounded(self, self.client.watch("a."))
        self.client.tracks.put("b.door", DOOR)
        self.client.cameras.put("a.shot", SHOT)
        self.client.cameras.delete("a.shot")
        self.assertEqual(next(watch), Change("created", "cameras", "a.shot", 1))
        self.assertEqual(next(watch).change, "deleted")

    def test_a_new_watch_takes_over_from_an_old_one(self) -> None:
        with self.client.watch() as old:
            self.client.tracks.put("between", DOOR)
        self.assertEqual(next(bounded(self, self.client.watch(after=old.last_event_id))).id, "between")

    def test_an_unknown_place_asks_for_a_reload(self) -> None:
        self.assertEqual(next(bounded(self, self.client.watch(after="999999"))), Change("reload"))

    def test_a_lagging_replica_is_told_of_the_latest_write_or_event(self) -> None:
        url = self.enterContext(lagging(self.server)).url
        writer, watcher, stranger = (self.enterContext(Client(url, "")) for _ in range(3))
        watch = bounded(self, watcher.watch("behind"))
        for _ in range(2):
            writer.tracks.put("behind", DOOR)
            next(watch)
        seen = [client.tracks.get("behind")["revision"] for client in (writer, watcher, stranger)]
        self.assertEqual(seen, [2, 2, 1])

    def test_another_thread_can_end_the_loop(self) -> None:
        self.assertEqual(list(bounded(self, self.client.watch("quiet"), seconds=0.1)), [])


class Restarting(unittest.TestCase):
    def test_a_watch_misses_nothing_across_a_restart_and_stops_at_a_refusal(self) -> None:
        data = self.enterContext(tempfile.TemporaryDirectory())
        with Server(data=data) as first:
            watch = bounded(self, Client(first.url, "").watch())
        with Server(data=data) as elsewhere, Client(elsewhere.url, "") as client:
            client.tracks.put("missed", DOOR)
        with Server("--port", str(first.port), data=data):
            self.assertEqual(next(watch).id, "missed")
        with Server("--port", str(first.port), "--token", "new", data=data):
            self.assertRaisesRegex(Problem, "401", next, watch)
