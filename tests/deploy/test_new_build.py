"""A new build of the program must not let caches keep what an earlier one computed."""

import http.client
import tempfile
import unittest
from pathlib import Path

from server import BINARY, Server

TRACK = "/v1/tracks/a"
BODY = b'{"keys": [{"value": 0}, {"value": 1}]}'
COMPUTED = [TRACK + form for form in ("/samples", "/segments", "/report", "/plot", "/export?format=gltf")]
COMPUTED += ["/v1/samples?tracks=a&at=0", "/v1/basis/bezier"]
# The end of the header of the ELF note that holds the build id: its type, 3, and its owner.
BUILD_ID_NOTE = b"\3\0\0\0GNU\0"


class NewBuild(unittest.TestCase):
    def call(self, server, method, path, headers={}):
        connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
        self.addCleanup(connection.close)
        connection.request(method, path, BODY if method == "PUT" else None, headers)
        reply = connection.getresponse()
        reply.read()
        return reply.status, reply.headers["ETag"]

    def test_computed_tags_change_and_old_ones_still_allow_a_write(self):
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        program = bytearray(Path(BINARY).read_bytes())
        program[program.index(BUILD_ID_NOTE) + len(BUILD_ID_NOTE)] ^= 1
        (home / "other").write_bytes(program)
        (home / "other").chmod(0o700)

        with Server(data=home / "data") as server:
            self.call(server, "PUT", TRACK)
            tags = {path: self.call(server, "GET", path)[1] for path in [TRACK, *COMPUTED]}

        def statuses(server):
            return [self.call(server, "GET", path, {"If-None-Match": tag})[0] for path, tag in tags.items()]

        with Server(data=home / "data", binary=home / "other") as server:
            self.assertEqual(statuses(server), [304] + [200] * len(COMPUTED))
            newer = self.call(server, "GET", TRACK + "/segments")[1]
        with Server(data=home / "data") as server:
            self.assertEqual(statuses(server), [304] * len(tags))
            self.assertEqual(self.call(server, "PUT", TRACK, {"If-Match": newer})[0], 200)
