"""GET /v1/events, against the real server."""

import http.client
import json
import select
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from server import Server
from subscriber import Subscriber, fill_log, put_track, send

KEPT_CHANGES = 100_000
LONG_ID = "x" * 128


def setUpModule() -> None:
    # Subscribed first, so that the wait for its heartbeat passes while the other tests run.
    Silence.idle = unittest.enterModuleContext(Subscriber(unittest.enterModuleContext(Server())))


def sequence(events: list[dict[str, str]]) -> list[int]:
    return [int(event["id"]) for event in events]


class Live(unittest.TestCase):
    def setUp(self) -> None:
        self.server = self.enterContext(Server())

    def subscribe(self, query: str = "", after: object = None) -> Subscriber:
        return self.enterContext(Subscriber(self.server, query, after))

    def test_each_kind_of_write_is_told_and_a_refused_one_is_not(self) -> None:
        put_track(self.server, "earlier")
        stream = self.subscribe()
        self.assertEqual(stream.reply.headers["Content-Type"], "text/event-stream")
        send(self.server, "PUT", "/v1/cameras/shot", {"position": [1, 2, 3]})
        self.assertEqual(send(self.server, "PUT", "/v1/cameras/shot", {"fov": 10}), 422)
        send(self.server, "POST", "/v1/tracks/earlier/keys", [{"time": 1, "value": 2}])
        send(self.server, "DELETE", "/v1/cameras/shot")
        self.assertEqual(
            [json.loads(event["data"]) for event in stream.events(3)],
            [
                {"collection": "cameras", "id": "shot", "revision": 1, "change": "created"},
                {"collection": "tracks", "id": "earlier", "revision": 2, "change": "updated"},
                {"collection": "cameras", "id": "shot", "revision": 1, "change": "deleted"},
            ],
        )

    def test_everybody_sees_racing_writes_in_one_order(self) -> None:
        streams = [self.subscribe() for _ in range(5)]
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda n: put_track(self.server, f"t{n % 2}"), range(80)))
        first, *others = [stream.events(80) for stream in streams]
        self.assertEqual(others, [first] * 4)
        self.assertEqual(sequence(first), list(range(1, 81)))
        changes = [json.loads(event["data"]) for event in first]
        self.assertEqual([c["revision"] for c in changes if c["id"] == "t0"], list(range(1, 41)))

    def test_a_prefix_filters(self) -> None:
        stream = self.subscribe("?prefix=a.")
        for id in ("a.1", "b.1", "a", "ba.", "a.2"):
            put_track(self.server, id)
        self.assertEqual(stream.documents(2), ["a.1", "a.2"])

    def test_resuming_neither_skips_nor_repeats(self) -> None:
        with Subscriber(self.server) as stream:
            put_track(self.server, "seen")
            (seen,) = stream.events(1)
        put_track(self.server, "missed")
        resumed = self.subscribe(after=seen["id"])
        put_track(self.server, "live")
        self.assertEqual(resumed.documents(2), ["missed", "live"])

    def test_the_opening_id_resumes_a_stream_that_had_no_event(self) -> None:
        put_track(self.server, "earlier")
        place = self.subscribe().opening["id"]
        put_track(self.server, "missed")
        self.assertEqual(self.subscribe(after=place).documents(1), ["missed"])

    def test_a_place_from_another_log_is_told_to_reload(self) -> None:
        stream = self.subscribe(after=500)
        self.assertEqual(stream.block(), {"event": "reload", "id": "0", "data": '{"change":"reload"}'})
        put_track(self.server, "live")
        self.assertEqual(stream.documents(1), ["live"])

    def test_a_place_that_is_no_id_is_refused(self) -> None:
        for place in ("soon", "-1", "1.5", "9" * 30):
            reply = self.subscribe(after=place).reply
            self.assertEqual((reply.status, json.load(reply)["code"]), (400, "bad_event_id"))


class FromDisk(unittest.TestCase):
    def setUp(self) -> None:
        self.data = self.enterContext(tempfile.TemporaryDirectory())

    def test_resuming_after_the_server_was_killed(self) -> None:
        with Server(data=self.data) as server, Subscriber(server) as stream:
            put_track(server, "seen")
            (seen,) = stream.events(1)
            put_track(server, "missed")
            server.process.kill()
        with Server(data=self.data) as server, Subscriber(server, after=seen["id"]) as stream:
            put_track(server, "live")
            self.assertEqual(stream.documents(2), ["missed", "live"])

    def test_a_subscriber_does_not_hold_up_a_stop(self) -> None:
        with Server(data=self.data) as server, Subscriber(server) as stream:
            server.process.terminate()
            self.assertRaises(EOFError, stream.block)
            self.assertEqual(server.process.wait(10), 0)

    def test_a_backlog_joins_the_live_changes_without_a_gap(self) -> None:
        fill_log(self.data, 5000, "old")
        with Server(data=self.data) as server, Subscriber(server, after=7) as stream:
            for _ in range(10):
                put_track(server, "new")
            self.assertEqual(sequence(stream.events(5003)), list(range(8, 5011)))

    def test_a_quiet_prefix_is_moved_on_through_the_log(self) -> None:
        fill_log(self.data, 300, "old")
        with Server(data=self.data) as server, Subscriber(server, "?prefix=new", after=0) as stream:
            self.assertEqual(stream.block(), {"id": "256"})

    def test_only_a_place_that_has_left_the_log_is_told_to_reload(self) -> None:
        fill_log(self.data, KEPT_CHANGES, "old")
        with Server(data=self.data) as server:
            put_track(server, "new")
            with Subscriber(server, after=1) as kept, Subscriber(server, after=0) as gone:
                self.assertEqual(sequence(kept.events(1)), [2])
                reload = gone.block()
                self.assertEqual((reload["event"], int(reload["id"])), ("reload", KEPT_CHANGES + 1))
                put_track(server, "live")
                self.assertEqual(gone.documents(1), ["live"])

    def test_a_stalled_subscriber_holds_up_nobody(self) -> None:
        fill_log(self.data, KEPT_CHANGES, LONG_ID)
        # One thread serves both subscribers, and the stalled one would outlast the test.
        with Server("--threads", "1", "--write-timeout", "600", data=self.data) as server:
            with Subscriber(server, after=1000) as stalled, Subscriber(server) as healthy:
                wait_until_stalled(server, stalled)
                for n in range(20):
                    put_track(server, f"t{n}")
                    self.assertEqual(healthy.documents(1), [f"t{n}"])
                self.assertEqual(sequence(stalled.events(30_000)), list(range(1001, 31_001)))

    def test_a_stalled_subscriber_is_dropped_and_can_resume(self) -> None:
        fill_log(self.data, KEPT_CHANGES, LONG_ID)
        with Server("--write-timeout", "1", data=self.data) as server:
            with Subscriber(server, after=0) as stalled:
                wait_until_stalled(server, stalled)
                time.sleep(3)
                place = 0
                with self.assertRaises((EOFError, ConnectionError, http.client.IncompleteRead)):
                    while place < KEPT_CHANGES:
                        (place,) = sequence(stalled.events(1))
            with Subscriber(server, after=place) as resumed:
                self.assertEqual(sequence(resumed.events(1)), [place + 1])


def wait_until_stalled(server: Server, subscriber: Subscriber) -> None:
    """Until the server has sent some of the backlog, which is more than the sockets hold, and then rests."""
    select.select([subscriber.socket], [], [], 30)
    threads = Path(f"/proc/{server.process.pid}/task")
    for _ in range(300):
        time.sleep(0.1)
        if all((thread / "stat").read_text().split()[2] == "S" for thread in threads.iterdir()):
            return
    raise AssertionError("The server stays busy with a subscriber that reads nothing.")


class Silence(unittest.TestCase):
    idle: Subscriber

    def test_an_idle_stream_has_heartbeats(self) -> None:
        self.assertEqual(self.idle.block(), {"": "heartbeat"})
