"""What the routes promise for every step: one revision or nothing, previews, and errors that point."""

import json
import math
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor

from support import TRACKS, EditCase, baked

NAME = {"op": "set", "values": {"name": "new"}}
ORBIT = {"op": "orbit", "radius": 5}
LONG = baked(400, 0.01, value=lambda t: [math.sin(t), math.cos(t), t])
HEAVY = [{"op": "smooth", "tolerance": 0.01 / 2**k} for k in range(8)]


def post(url, body, **headers):
    request = urllib.request.Request(
        url, json.dumps(body).encode(), {k.replace("_", "-"): v for k, v in headers.items()}
    )
    try:
        reply = urllib.request.urlopen(request, timeout=60)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        return reply.status, json.load(reply)


class Route(EditCase):
    def test_all_steps_make_one_revision(self):
        path = self.put("tracks", TRACKS["spline"])
        reply = self.ok("POST", path + "/edit", {"steps": [NAME, {"op": "Smooth", "tolerance": 0.1}]})
        self.assertEqual((reply.status, reply.json["revision"], reply.json["warnings"]), (200, 2, []))
        self.assertEqual(
            [(s["op"], s["start"], s["end"]) for s in reply.json["steps"]],
            [("set", 0, 4.1), ("smooth", 0, 4.1)],
        )
        stored = self.ok("GET", path)
        self.assertEqual((stored.json["name"], stored.json["interpolation"]), ("new", "hermite"))
        self.assertEqual(stored.headers["ETag"], reply.headers["ETag"])

    def test_a_step_that_fails_stores_nothing(self):
        path = self.put("tracks", TRACKS["spline"])
        reply = self.send("POST", path + "/edit", {"steps": [NAME, {"op": "smooth", "tolerance": 1e-20}]})
        self.assertEqual((reply.status, reply.json["pointer"]), (422, "/steps/1/tolerance"))
        self.assertEqual(self.ok("GET", path).json["revision"], 1)

    def test_a_preview_gives_what_the_edit_then_stores(self):
        path = self.put("tracks", baked(200, 0.01, value=lambda t: [math.sin(t), t]))
        for step in (NAME, {"op": "smooth", "tolerance": 0.1}):
            preview = self.ok("POST", path + "/edit", {"steps": [step]}, preview="true").json
            self.assertEqual(self.ok("GET", path).json["revision"], preview["revision"])
            self.ok("POST", path + "/edit", {"steps": [step]}, preview="false")
            identity = {"id": preview["id"], "revision": preview["revision"] + 1}
            self.assertEqual(self.ok("GET", path).json, identity | preview["document"])

    def test_only_a_step_that_makes_a_move_takes_a_new_id(self):
        self.assertEqual(self.send("POST", "cameras/made/edit", {"steps": [NAME]}).status, 404)
        self.assertNotIn(
            "revision", self.ok("POST", "cameras/made/edit", {"steps": [ORBIT]}, preview="true").json
        )
        reply = self.send("POST", "cameras/made/edit", {"steps": [ORBIT, NAME]})
        self.assertEqual((reply.status, reply.headers["Location"]), (201, "/v1/cameras/made"))
        self.assertEqual(self.send("POST", "cameras/made/edit", {"steps": [ORBIT]}).status, 200)
        self.assertEqual(self.send("POST", "cameras/-bad/edit", {"steps": [ORBIT]}).json["code"], "bad_id")
        self.assertEqual(
            self.send("POST", "tracks/made/edit", {"steps": [ORBIT]}).json["pointer"], "/steps/0/op"
        )

    def test_preconditions_hold(self):
        path = self.put("cameras", self.edited("camera", None, ORBIT))
        url, tag = f"{self.url}/v1/{path}/edit", self.ok("GET", path).headers["ETag"]
        self.assertEqual(post(url, {"steps": [NAME]}, If_Match=tag)[0], 200)
        self.assertEqual(post(url, {"steps": [NAME]}, If_Match=tag)[0], 412)
        self.assertEqual(post(url, {"steps": [ORBIT]}, If_None_Match="*")[0], 412)
        self.assertEqual(self.ok("GET", path).json["revision"], 2)

    def test_edits_at_once_lose_nothing(self):
        path = self.put("tracks", baked(20, value=math.sin))

        def mark(index):
            return self.ok(
                "POST", path + "/edit", {"steps": [{"op": "set", "values": {"meta": {str(index): True}}}]}
            )

        with ThreadPoolExecutor(8) as pool:
            list(pool.map(mark, range(40)))
        stored = self.ok("GET", path).json
        self.assertEqual((stored["revision"], len(stored["meta"])), (41, 40))

    def test_a_write_during_a_long_edit_goes_first_and_is_kept(self):
        path = self.put("tracks", LONG)
        with ThreadPoolExecutor(1) as pool:
            edit = pool.submit(self.ok, "POST", path + "/edit", {"steps": HEAVY})
            time.sleep(0.02)
            self.assertEqual(self.ok("PUT", path, TRACKS["spline"]).json["revision"], 2)
            self.assertEqual(
                (edit.result().json["revision"], edit.result().json["steps"][-1]["end"]), (3, 4.1)
            )

    def test_mistakes_are_named_and_pointed_at(self):
        track = TRACKS["spline"]
        for body, pointer, words in (
            ([NAME], "", "Wrap the steps"),
            ({"document": track}, "/steps", "at least one step"),
            ({"document": track, "steps": []}, "/steps", "at least one step"),
            ({"document": track, "steps": NAME}, "/steps", "an array"),
            ({"document": track, "step": [NAME]}, "/step", "'steps'"),
            ({"document": track, "steps": [NAME] * 65}, "/steps", "up to 64"),
            ({"document": track, "steps": [NAME, "cuts"]}, "/steps/1", "an object"),
            ({"document": track, "steps": [{}]}, "/steps/0/op", "smooth"),
            ({"document": track, "steps": [{"op": "smoth"}]}, "/steps/0/op", "'smooth'"),
            (
                {"document": track, "steps": [{"op": "smooth", "tolerence": 1}]},
                "/steps/0/tolerence",
                "'tolerance'",
            ),
            ({"document": track, "steps": [{"op": "cuts", "at": 1}]}, "/steps/0/at", "has none"),
            ({"steps": [NAME]}, "/document", "needs a document"),
            ({"document": 3, "steps": [NAME]}, "/document", "object"),
            (
                {"document": {"keys": [{"value": 0, "tenson": 1}]}, "steps": [NAME]},
                "/document/keys/0/tenson",
                "tension",
            ),
        ):
            with self.subTest(pointer=pointer, words=words):
                reply = self.send("POST", "edit/track", body)
                self.assertEqual((reply.status, reply.json["pointer"]), (422, pointer))
                self.assertIn(words, reply.json["detail"])
        self.assertEqual(self.send("POST", "edit/track", '{"steps": [').status, 400)

    def test_utf16_reads_like_utf8(self):
        body = {"document": TRACKS["spline"], "steps": [NAME]}
        self.assertEqual(
            self.ok("POST", "edit/track", json.dumps(body).encode("utf-16")).json,
            self.ok("POST", "edit/track", body).json,
        )


class Access(EditCase):
    flags = ("--token", "writer-secret-0123", "--read-token", "reader-secret-0123")

    def test_the_read_token_may_preview_but_not_store(self):
        url, steps = f"{self.url}/v1/cameras/shot/edit", {"steps": [ORBIT]}
        reader, writer = ({"Authorization": f"Bearer {who}-secret-0123"} for who in ("reader", "writer"))
        self.assertEqual(post(url + "?preview=true", steps)[0], 401)
        self.assertEqual(post(url + "?preview=true", steps, **reader)[0], 200)
        self.assertEqual(post(f"{self.url}/v1/edit/camera", steps, **reader)[0], 200)
        for query in ("", "?preview=false"):
            self.assertEqual(post(url + query, steps, **reader)[0], 403)
        self.assertEqual(post(url, steps, **writer)[0], 201)


class Limits(EditCase):
    flags = ("--max-work-seconds", "1", "--max-keys", "50000")

    def test_long_work_is_stopped_and_stores_nothing(self):
        path = self.put("tracks", LONG)
        reply = self.send(
            "POST", path + "/edit", {"steps": [{"op": "smooth", "tolerance": 0.008}, *HEAVY[-1:] * 63]}
        )
        self.assertEqual((reply.status, reply.json["code"]), (400, "too_much"))
        self.assertEqual(self.ok("GET", path).json["revision"], 1)

    def test_a_result_may_not_have_too_many_keys(self):
        self.refuses("camera", None, ORBIT | {"degrees": 360 * 4000}, "degrees", "keys")
