"""Every shell example that can run here does run, and gives what the manual says."""

import json
import shutil
import socket
import unittest

from manual import DOCS, examples
from postgres import Postgres
from reader import Reader
from server import ROOT, Server

README = "../README.md"
SEEDS = ROOT / "tests/fuzz/inputs"
# The blocks that no test here pastes, by a part of their text.
LEFT_OUT = {
    "docker ": "needs a Docker engine",
    "sudo ": "changes the machine",
    "./dev run": "is the build that made this program",
    "clients/": "builds a client, which that client's own check does too",
}


def pastes(*pages):
    """Marks a test as the one that runs these pages' examples."""

    def mark(test):
        test.pages = pages
        return test

    return mark


class Shell(Reader):
    def store_shot(self, id="shot1"):
        self.paste(examples("cameras.md", "sh")[0].replace("shot1", id))

    def export(self, path, format, file):
        self.paste(f"curl -o {file} 'localhost:7420/v1/{path}/export?format={format}'")

    def assert_made(self, *files):
        for file in files:
            self.assertGreater((self.folder / file).stat().st_size, 100, file)

    @pastes(README, "sampling.md")
    def test_the_first_samples_are_those_that_are_shown(self):
        self.assertIn(examples(README, "json")[0], self.paste(examples(README, "sh")[1]))
        self.assertEqual(self.paste_page("sampling.md"), examples("sampling.md", "json"))

    @pastes("cameras.md")
    def test_the_camera_walk_through_finds_its_flaw_and_cures_it(self):
        _, report, cured, frames, zoom = self.paste_page("cameras.md")
        self.assertIn('"code":"speed_jump","time":2,', report)
        self.assertIn('"pacing":"smooth"', cured)
        self.assertIn("time,position_x,position_y,position_z,euler_x", frames)
        self.assertIn('"ease":"in-quad"', zoom)

    @pastes("rigs.md")
    def test_the_film_blends_into_its_second_shot(self):
        rows = self.paste_page("rigs.md")[1].splitlines()[-7:]
        self.assertEqual([row.split(",")[1] for row in rows], list("0011111"))
        self.assertEqual(self.get("cameras/film/report")["warnings"], [])

    @pastes("edits.md")
    def test_edits_give_the_reply_that_is_shown_and_write_their_files(self):
        self.paste(examples("mending.md", "sh")[0])
        self.store_shot()
        self.export("cameras/shot1", "json", "shot.json")
        reply = json.loads(self.paste_page("edits.md")[0])
        shown = json.loads(examples("edits.md", "json")[0])
        self.assertAlmostEqual(reply["steps"][0].pop("max_error"), shown["steps"][0].pop("max_error"))
        self.assertEqual(reply, shown)
        self.assert_made("turntable.glb", "calm.json")
        self.assertEqual(json.loads((self.folder / "shot.json").read_text())["name"], "Take 2")

    @pastes("limit.md")
    def test_the_example_of_limit_keeps_to_its_limits(self):
        self.paste_page("limit.md")
        peaks = self.get("cameras/drone/report")["peaks"]
        for name, limit in (("speed", 3), ("acceleration", 2), ("jerk", 4)):
            self.assertLessEqual(peaks[name]["value"], limit)

    @pastes("mending.md")
    def test_the_guide_ends_with_a_move_that_keeps_to_the_limits(self):
        outputs = self.paste_page("mending.md")
        self.assertIn('"code":"jitter"', outputs[0])
        self.assertLess(json.loads(outputs[1])["steps"][0]["channels"]["position"]["keys"], 20)
        report = self.get("cameras/phone/report")
        self.assertEqual(report["warnings"], [])
        for name, limit in (("speed", 0.7), ("acceleration", 0.4), ("jerk", 0.8), ("angular_speed", 0.3)):
            self.assertLessEqual(report["peaks"][name]["value"], limit)
        rows = (self.folder / "rig.csv").read_text().splitlines()[1:]
        self.assertAlmostEqual(len(rows), 100 * report["end"], delta=2)

    @pastes("reduction.md")
    def test_a_baked_wave_is_reduced_to_a_few_keys(self):
        reduced = json.loads(self.paste_page("reduction.md")[0].splitlines()[-1])
        self.assertLess(len(reduced["document"]["keys"]), 10)

    @pastes("surfaces.md")
    def test_the_camera_passes_the_ball_at_the_gap_that_is_shown(self):
        self.paste_page("surfaces.md")
        self.assertAlmostEqual(
            self.get("cameras/pass/report?surface=ball")["clearance"]["gap"], 0.5, places=4
        )
        self.assert_made("ball.glb")

    @pastes("files.md")
    def test_files_go_in_and_out(self):
        shutil.copy(SEEDS / "chan/shot.chan", self.folder / "tracked.chan")
        self.paste(
            """curl -X PUT localhost:7420/v1/tracks/Door -d '{"kind": "rotation",
            "keys": [{"euler": [0, 0, 0]}, {"euler": [0, 90, 0]}]}'"""
        )
        for format in ("gltf", "glb"):
            self.export("tracks/Door", format, f"scene.{format}")
        imported, converted = self.paste_page("files.md")
        reply, shown = json.loads(imported), json.loads(examples("files.md", "json")[0])
        warnings, (warning,) = reply.pop("warnings"), shown.pop("warnings")
        self.assertEqual((reply, len(warnings)), (shown, 3))
        self.assertIn(warning["detail"].removesuffix("..."), warnings[0]["detail"])
        self.assert_made("shot.glb", "camera_path.json")
        self.assertTrue(converted.splitlines()[-26].startswith("time,"))

    @pastes("formats/fbx.md", "formats/usd.md", "formats/unity.md")
    def test_each_tools_file_is_imported(self):
        self.store_shot("camera1")
        for format in ("fbx", "usda"):
            self.export("cameras/camera1", format, f"shot.{format}")
        self.paste("""sed -i 's/Camera "Camera"/Camera "camera1"/' shot.usda""")
        shutil.copy(SEEDS / "unity/shot.anim", self.folder / "Door.anim")
        for page in ("fbx", "usd", "unity"):
            self.paste_page(f"formats/{page}.md")
        self.assert_made("shot.Take-001.camera1.fbx", "out.usda")
        self.assertTrue(self.get("tracks?prefix=door")["items"])

    @pastes("formats/poses.md")
    def test_pose_files_are_converted(self):
        self.store_shot()
        self.export("cameras/shot1", "json", "shot.json")
        self.export("cameras/shot1", "tum", "groundtruth.txt")
        self.paste("mkdir sparse && keyrail convert shot.json sparse/0/ --format colmap")
        self.paste_page("formats/poses.md")
        self.assertEqual(len((self.folder / "clip.txt").read_text().splitlines()), 50)
        self.assert_made("shot.glb", "model/images.txt")

    @pastes("events.md")
    def test_a_subscriber_hears_what_is_shown(self):
        shown = examples("events.md", "text")[0].splitlines(keepends=True)
        stream = self.start(
            examples("events.md", "sh")[0].replace("curl", "curl -s -m 60 --noproxy '*'")
        ).stdout
        heard = [stream.readline()]
        self.paste("""curl -X PUT localhost:7420/v1/cameras/shot1 -d '{"position": [0, 1, 5]}'""")
        self.assertEqual(heard + [stream.readline() for _ in shown[1:]], shown)

    @pastes("stream.md")
    def test_a_camera_is_streamed_in_each_protocol(self):
        self.store_shot()
        lines = examples("stream.md", "sh")[0].splitlines()
        for line, port, start in zip(lines, (55555, 40000), (b"OTrk", b"\xd1"), strict=True):
            receiver = self.enterContext(socket.socket(type=socket.SOCK_DGRAM))
            receiver.bind(("127.0.0.1", 0))
            receiver.settimeout(60)
            self.assertIn(f" 127.0.0.1:{port} ", line)
            self.start(line.replace(f":{port}", f":{receiver.getsockname()[1]}"))
            self.assertTrue(receiver.recv(2000).startswith(start))

    @pastes("operations.md")
    def test_documents_are_backed_up_and_moved_to_replicas(self):
        backup, move, read_own_write = (
            block for block in examples("operations.md", "sh") if "sudo " not in block
        )
        self.store_shot()
        database = self.enterContext(Postgres()).new_database()
        self.stand_ins = {"/srv/keyrail": self.server.data, **self.stand_ins}
        self.stand_ins["postgresql://keyrail@db.example.com/keyrail"] = database
        self.assertIn("postgresql://keyrail@db.example.com/keyrail\n", move)
        self.assertEqual(self.paste(backup + move).count("1 document"), 4)
        self.environment["KEYRAIL_TOKEN"] = "secret"
        for port in (7421, 7422):
            replica = self.enterContext(Server("--database", database, "--token", "secret"))
            self.stand_ins[f"localhost:{port}"] = f"127.0.0.1:{replica.port}"
        self.assertEqual(json.loads(self.paste(read_own_write))["value"], [45])

    def test_the_documents_that_are_shown_can_be_stored(self):
        for document in examples("tracks.md", "json"):
            self.assertIn('"warnings":[]', self.paste(f"curl localhost:7420/v1/tracks -d '{document}'"))


class Coverage(unittest.TestCase):
    def test_every_page_with_a_shell_example_has_a_test(self):
        tested = {page for test in vars(Shell).values() for page in getattr(test, "pages", ())}
        pages = [README, *(str(page.relative_to(DOCS)) for page in DOCS.rglob("*.md"))]
        needed = {
            page
            for page in pages
            for block in examples(page, "sh")
            if not any(text in block for text in LEFT_OUT)
        }
        self.assertEqual(tested, needed)
