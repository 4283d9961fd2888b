"""Time, changes, a server that goes away, and signals."""

import signal
import tempfile
import time
import unittest
import urllib.request

from playback import call
from server import Server
from tracking import PATIENCE_SECONDS, Stream, frame_number, opentrackio

FPS = 50


def dolly(height, start=0, end=0.2):
    """Its x is its time."""
    return {"interpolation": "linear",
            "keys": [{"time": t, "position": [t, height, 0]} for t in (start, end)]}


def place(sample):
    return sample["transforms"][0]["translation"]


class Playing(unittest.TestCase):
    def start(self, server, camera, *flags, **variables):
        call(server, "secret", "/v1/cameras/shot", camera)
        stream = self.enterContext(Stream(server.url, "shot", "--fps", str(FPS), *flags, **variables))
        stream.packet()
        return stream

    def await_height(self, stream, height):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while place(sample := opentrackio(stream.packet()))["z"] != height:
            self.assertLess(time.monotonic(), deadline)
        return sample

    def assert_plays_laps(self, stream, height):
        stream.waiting_packets()
        samples = [opentrackio(stream.packet()) for _ in range(25)]
        self.assertEqual({place(sample)["z"] for sample in samples}, {height})
        # The frame at the very end gives way to the next lap's first.
        self.assertLessEqual({frame_number(sample) for sample in samples}, set(range(10)))
        self.assertGreater(len({frame_number(sample) for sample in samples}), 1)

    def test_a_stall_skips_frames_and_leaves_no_delay(self):
        stream = self.start(self.enterContext(Server()), dolly(1, end=600))
        stream.process.send_signal(signal.SIGSTOP)
        time.sleep(0.5)
        stream.process.send_signal(signal.SIGCONT)
        packets = [stream.packet() for _ in range(30)]
        frames = [frame_number(opentrackio(packet)) for packet in packets]
        self.assertEqual(frames, sorted(set(frames)))
        self.assertGreater(frames[-1], 50)
        stream.process.terminate()
        self.assertRegex(stream.finish()[1], r"Missed: [1-9]\d")

    def test_a_change_keeps_the_cameras_time(self):
        server = self.enterContext(Server())
        stream = self.start(server, dolly(1, start=100, end=200))
        call(server, "", "/v1/cameras/shot", dolly(2, start=0, end=200))
        self.assertTrue(100 < place(self.await_height(stream, 2))["x"] < 150)
        call(server, "", "/v1/cameras/shot", dolly(3, start=0, end=50))
        self.assertEqual(place(self.await_height(stream, 3))["x"], 50)
        self.assertEqual(stream.finish()[0], 0)

    def test_a_sequence_cuts_sharply_and_takes_up_a_change_to_a_followed_track(self):
        def hero(height):
            return {"keys": [{"time": t, "value": [t, height, 0]} for t in (0, 0.1)]}

        server = self.enterContext(Server())
        call(server, "", "/v1/tracks/hero", hero(1))
        call(server, "", "/v1/cameras/chase",
             {"position": {"follow": "hero", "offset": [0, 2, 0], "damping": 1}})
        call(server, "", "/v1/cameras/wide", dolly(9, end=0.1))
        chase = self.enterContext(Stream(server.url, "chase", "--fps", str(FPS), "--loop"))
        sequence = self.start(server, {"shots": [{"camera": "wide"}, {"camera": "chase"}]}, "--loop")
        self.await_height(chase, 3)
        call(server, "", "/v1/tracks/hero", hero(5))
        self.await_height(chase, 7)
        self.await_height(sequence, 7)
        for sample in (opentrackio(sequence.packet()) for _ in range(25)):
            self.assertEqual(place(sample)["z"], 9 if frame_number(sample) < 5 else 7)

    def test_it_loops_on_without_the_server_and_catches_up(self):
        data = self.enterContext(tempfile.TemporaryDirectory())
        with Server(data=data) as server:
            stream = self.start(server, dolly(1), "--loop")
        self.assertIn("plays on as it was", stream.process.stderr.readline())
        self.assert_plays_laps(stream, 1)
        with Server(data=data) as elsewhere:
            call(elsewhere, "", "/v1/cameras/shot", dolly(2))
        with Server("--port", str(server.port), data=data) as server:
            self.await_height(stream, 2)
            call(server, "", "/v1/cameras/shot", dolly(3))
            self.await_height(stream, 3)

    def test_it_plays_on_through_a_deletion_and_a_change_that_it_cannot_send(self):
        server = self.enterContext(Server())
        stream = self.start(server, dolly(1), "--loop")
        call(server, "", "/v1/cameras/shot", {**dolly(2), "ortho_height": 4})
        self.assertIn("orthographic", stream.process.stderr.readline())
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.open(urllib.request.Request(server.url + "/v1/cameras/shot", method="DELETE")).close()
        self.assertIn("'shot'", stream.process.stderr.readline())
        self.assert_plays_laps(stream, 1)
        call(server, "", "/v1/cameras/shot", dolly(3))
        self.await_height(stream, 3)
        self.assertIn("up to date again", stream.process.stderr.readline())

    def test_a_lap_is_whole_frames(self):
        stream = self.start(self.enterContext(Server()), dolly(1, end=0.21), "--loop")
        self.assertIn("rounded up to 11 frames", stream.process.stderr.readline())

    def test_a_signal_ends_it_even_if_the_server_is_frozen(self):
        server = self.enterContext(Server("--token", "secret", "--read-token", "reader"))
        for number in (signal.SIGINT, signal.SIGTERM):
            stream = self.start(server, dolly(1), "--loop", KEYRAIL_TOKEN="reader")
            server.process.send_signal(signal.SIGSTOP)
            try:
                stream.process.send_signal(number)
                status, output, errors = stream.finish()
            finally:
                server.process.send_signal(signal.SIGCONT)
            self.assertEqual((status, errors), (0, ""))
            self.assertIn("Frames sent: ", output)
