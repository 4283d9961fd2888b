"""What cannot be streamed is refused before the first packet."""

import socket
import subprocess
import unittest

from playback import call
from server import BINARY, Server
from tracking import Stream, freed


class Refusals(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(Server("--token", "secret"))
        call(cls.server, "secret", "/v1/cameras/shot", {"position": [0, 1, 5]})

    def refusal(self, *flags, camera="shot", url=None, token="secret"):
        with Stream(url or self.server.url, camera, *flags, KEYRAIL_TOKEN=token) as stream:
            status, _, errors = stream.finish()
            self.assertEqual((status, stream.waiting_packets()), (1, []))
        return errors

    def test_bad_flags(self):
        self.assertIn("--protocol: 'freee' is not a choice", self.refusal("--protocol", "freee"))
        for fps in ("0", "fast", "1001", "30/0", "3.14159265358979"):
            self.assertIn("--fps: ", self.refusal("--fps", fps))
        self.assertIn("not an id", self.refusal(camera="../tracks/x"))
        self.assertIn("no TLS", self.refusal(url=self.server.url.replace("http", "https")))
        self.assertNotIn("hidden", self.refusal(url=self.server.url.replace("//", "//me:hidden@")))
        self.assertIn("--token: ", self.refusal(token="secret\r\nOther: 1"))
        for to in ((), ("--to", "127.0.0.1"), ("--to", "127.0.0.1:65536"), ("--to", ":9"), ("--to", "[::1")):
            done = subprocess.run([BINARY, "stream", "shot", "--url", self.server.url, *to],
                                  capture_output=True)
            self.assertEqual((done.returncode, done.stderr[:15]), (1, b"keyrail: --to: "))

    def test_what_the_server_refuses(self):
        self.assertIn("needs a token", self.refusal(token=""))
        self.assertIn("does not accept the token", self.refusal(token="wrong"))
        self.assertIn("'other'", self.refusal(camera="other"))
        self.assertIn("answers 404", self.refusal(url=self.server.url + "/elsewhere"))
        keys = [{"time": 0, "position": [0, 0, 0]}, {"time": 1e6, "position": [1, 0, 0]}]
        call(self.server, "secret", "/v1/cameras/long", {"keys": keys})
        self.assertIn("Lower --fps", self.refusal(camera="long"))

    def test_no_server(self):
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            self.assertIn("Cannot reach the server",
                          self.refusal(url=f"http://127.0.0.1:{deaf.getsockname()[1]}"))

    def test_freed_never_wraps(self):
        for name, channels in (("height is 131.1", {"position": [0, 131.072, 0]}),
                               ("X (to the right)", {"position": [-131.08, 0, 0]}),
                               ("focal length", {"focal_length": 17000}),
                               ("focus", {"focus_distance": 17000})):
            call(self.server, "secret", "/v1/cameras/far", {"position": [0, 0, 0], **channels})
            self.assertIn(name, self.refusal("--protocol", "freed", camera="far"))
        call(self.server, "secret", "/v1/cameras/far", {"position": [-131.072, 131.071984375, 0]})
        with Stream(self.server.url, "far", "--protocol", "freed", "--token", "secret") as stream:
            self.assertEqual(freed(stream.packet())["position"], [-131.072, 0, 131.071984375])
