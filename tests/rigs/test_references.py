"""Stored documents that refer to each other."""

import json
import types
import urllib.error
import urllib.request

from support import HERO, RigCase, Subscriber, keys

COMPUTED = ("samples?at=1", "segments", "report", "plot", "export?format=glb", "closest?point=0,0,0")


def standing(x):
    return keys((0, [x, 0, 0]), (2, [x, 0, 1]))


class References(RigCase):
    def setUp(self):
        self.subject = self.track(standing(1))
        self.follower = self.camera({"position": {"follow": self.subject, "damping": 1}})
        self.film = self.camera({"shots": [{"camera": self.follower}, {"camera": "wide"}]})

    def x(self, camera, **query):
        return self.at(f"cameras/{camera}", [1], "position", **query)["position"][0][0]

    def move(self, x):
        self.ok("PUT", f"tracks/{self.subject}", standing(x))

    def get(self, path, etag=""):
        request = urllib.request.Request(f"{self.url}/v1/cameras/{path}", headers={"If-None-Match": etag})
        try:
            with urllib.request.urlopen(request, timeout=60) as reply:
                return reply.status, reply.headers, reply.read()
        except urllib.error.HTTPError as error:
            with error:
                return error.status, error.headers, b""

    def test_a_change_shows_in_all_that_is_computed_from_it(self):
        paths = [f"{self.film}/{route}" for route in COMPUTED]
        paths += [path + ("&" if "?" in path else "?") + "revision=1" for path in paths]
        before = [self.get(path) for path in paths]
        for path, (_, headers, _) in zip(paths, before):
            self.assertEqual(self.get(path, headers["ETag"])[0], 304, path)
            self.assertNotIn("immutable", headers["Cache-Control"], path)
        self.move(7)
        for path, (_, headers, body) in zip(paths, before):
            status, _, now = self.get(path, headers["ETag"])
            self.assertEqual(status, 200, path)
            self.assertNotEqual(now, body, path)
        self.assertEqual(self.x(self.film), 7)

    def test_the_document_keeps_its_revision_and_its_etag(self):
        _, headers, body = self.get(self.follower)
        self.move(7)
        self.assertEqual(self.get(self.follower)[2], body)
        self.assertEqual(self.get(self.follower, headers["ETag"])[0], 304)

    def test_each_dependant_gets_one_event_after_the_documents_own(self):
        both = self.camera({"shots": [{"camera": self.film}, {"camera": self.follower}]})
        with Subscriber(types.SimpleNamespace(port=int(self.url.rpartition(":")[2]))) as stream:
            self.ok("POST", f"tracks/{self.subject}/keys", [{"time": 1, "value": [5, 5, 5]}])
            last = self.track(HERO)
            first, *others, end = [json.loads(event["data"]) for event in stream.events(5)]
        self.assertEqual((first["id"], first["revision"], end["id"]), (self.subject, 2, last))
        told = {"collection": "cameras", "revision": 1, "change": "updated"}
        self.assertCountEqual(others, [told | {"id": id} for id in (self.follower, self.film, both)])

    def test_an_old_revision_has_the_latest_of_what_it_refers_to(self):
        self.ok(
            "PUT", f"cameras/{self.follower}", {"position": {"follow": self.subject, "offset": [10, 0, 0]}}
        )
        self.move(7)
        self.assertEqual((self.x(self.follower, revision=1), self.x(self.follower)), (7, 17))

    def test_what_is_referred_to_cannot_be_deleted(self):
        for path, user in (
            (f"tracks/{self.subject}", self.follower),
            (f"cameras/{self.follower}", self.film),
        ):
            for query in ({}, {"purge": "true"}):
                reply = self.send("DELETE", path, **query)
                self.assertEqual((reply.status, reply.json["code"]), (409, "in_use"))
                self.assertEqual(reply.json["dependants"], [{"collection": "cameras", "id": user}])
                self.assertIn(user, reply.json["detail"])
        self.assertEqual(self.x(self.film), 1)
        for path in (f"cameras/{self.film}", f"cameras/{self.follower}", f"tracks/{self.subject}"):
            self.ok("DELETE", path)

    def test_what_is_referred_to_keeps_its_kind(self):
        flat = {"position": [0, 0, 0], "ortho_height": 2}
        for path, document in ((f"tracks/{self.subject}", keys((0, 1))), (f"cameras/{self.follower}", flat)):
            reply = self.send("PUT", path, document)
            self.assertEqual((reply.status, reply.json["code"]), (409, "in_use"))
        self.assertEqual(self.x(self.film), 1)

    def test_a_cycle_is_refused(self):
        for inner in (self.film, self.follower):
            reply = self.send(
                "PUT", f"cameras/{self.follower}", {"shots": [{"camera": "wide"}, {"camera": inner}]}
            )
            self.assertEqual(
                (reply.status, reply.json["code"], reply.json["pointer"]), (422, "cycle", "/shots/1/camera")
            )
        self.assertEqual(self.x(self.film), 1)

    def test_an_old_revision_whose_subject_is_gone_can_be_read_but_not_played(self):
        self.ok("PUT", f"cameras/{self.follower}", keys((0, [3, 0, 0]), (2, [3, 0, 1]), field="position"))
        self.ok("DELETE", f"tracks/{self.subject}")
        self.assertEqual(
            self.ok("GET", f"cameras/{self.follower}", revision=1).json["position"]["follow"], self.subject
        )
        reply = self.send("GET", f"cameras/{self.follower}/samples", at=0, revision=1)
        self.assertEqual((reply.status, reply.json["code"]), (422, "unknown_reference"))
        self.assertIn("Restore it first", reply.json["detail"])

    def test_one_request_reads_a_subject_and_its_camera_together(self):
        self.move(7)
        got = self.ok("GET", "samples", tracks=self.subject, cameras=self.film, at=1).json
        self.assertEqual(
            (got["tracks"][self.subject]["value"][0][0], got["cameras"][self.film]["position"][0][0]), (7, 7)
        )
