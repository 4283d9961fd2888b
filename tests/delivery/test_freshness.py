"""A kept reply is never served once anything that it was computed from has changed."""

import gzip
import json

from served import Served
from server import Server

QUESTIONS = ("segments", "segments?revision=1", "export?format=gltf", "report", "reduced?tolerance=0.1")


def hero(height):
    return {"keys": [{"time": n, "value": [n * n, height, n % 2]} for n in range(4)]}


class Freshness(Served):
    def answers(self, camera):
        found = []
        for question in QUESTIONS:
            path = f"/v1/cameras/{camera}/{question}"
            packed = self.ok("GET", path, Accept_Encoding="gzip")
            found.append(self.ok("GET", path).body)
            is_packed = "Content-Encoding" in packed.headers
            self.assertEqual(gzip.decompress(packed.body) if is_packed else packed.body, found[-1])
        return found

    def test_a_change_to_a_followed_track_reaches_a_camera_and_a_sequence_of_the_same_revision(self):
        self.ok("PUT", "/v1/tracks/hero", hero(0))
        self.ok("PUT", "/v1/cameras/chase",
                {"position": {"follow": "hero", "damping": 1}, "target": [0, 0, 9]})
        self.ok("PUT", "/v1/cameras/cut", {"shots": [{"camera": "chase", "to": 1}, {"camera": "chase"}]})
        changes = [
            ("PUT", "/v1/tracks/hero", hero(5)),
            ("POST", "/v1/tracks/hero/keys", [{"time": 1, "value": [7, 7, 7]}]),
            ("POST", "/v1/tracks/hero/restore?revision=1", None),
        ]
        for number, change in enumerate(changes):
            before = {camera: self.answers(camera) for camera in ("chase", "cut")}
            self.ok(*change)
            for camera, old in before.items():
                now = self.answers(camera)
                # With a letter percent-encoded, the URLs are new to the server, so it has nothing kept.
                respelt = f"{camera[:number]}%{ord(camera[number]):x}{camera[number + 1:]}"
                self.assertEqual(now, self.answers(respelt))
                self.assertFalse(set(now) & set(old))

    def test_an_id_that_is_deleted_and_used_again_starts_afresh(self):
        path = "/v1/tracks/again"
        for height in (1, 2):
            self.assertEqual(self.ok("PUT", path, hero(height)).json["revision"], 1)
            for query in ("", "?revision=1", "", "?revision=1"):
                segments = self.ok("GET", f"{path}/segments{query}").json
                self.assertEqual(segments["value"]["points"][0][0], [0, height, 0])
            self.ok("DELETE", path)
            self.assertEqual(self.send("GET", path + "/segments").status, 404)

    def test_a_list_is_current(self):
        for count in range(1, 14):
            self.ok("PUT", f"/v1/tracks/listed{count}", hero(0))
            reply = self.ok("GET", "/v1/tracks?prefix=listed", Accept_Encoding="gzip")
            body = gzip.decompress(reply.body) if "Content-Encoding" in reply.headers else reply.body
            self.assertEqual(len(json.loads(body)["items"]), count)
        self.assertIn("Content-Encoding", reply.headers)

    def test_a_kept_reply_still_needs_the_token(self):
        self.server = self.enterContext(Server("--token", "secret"))
        self.ok("PUT", "/v1/tracks/hero", hero(0), Authorization="Bearer secret")
        self.ok("GET", "/v1/tracks/hero/segments", Authorization="Bearer secret")
        self.assertEqual(self.send("GET", "/v1/tracks/hero/segments").status, 401)
