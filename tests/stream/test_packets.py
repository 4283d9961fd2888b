"""What the packets say, against the server's own samples."""

import math
import unittest

from playback import call
from server import Server
from tracking import Stream, frame_number, freed, opentrackio

UUID = r"^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$"
FIELDS = "position,forward,up,focal_length,focus_distance,f_stop,projection"
SWOOP = [{"time": 0, "position": [8, 2, 1], "roll": -170, "fov": 50, "f_stop": 2},
         {"time": 0.1, "position": [-1, -3, 8]},
         {"time": 0.2, "position": [-6, 1, -5], "roll": 170, "fov": 20, "f_stop": 8}]
CAMERAS = {
    **{space: {"space": space, "target": [0, 1, 0], "keys": SWOOP}
       for space in ("gltf", "blender", "unity", "unreal", "opencv")},
    "over-the-pole": {"target": [0, 0, 0], "roll": 20,
                      "keys": [{"time": 0, "position": [-3, 5, -1]}, {"time": 0.2, "position": [3, 5, 1]}]},
    "straight-up": {"keys": [{"time": 0, "position": [0, 0, 0], "euler": [90, 0, 0]},
                             {"time": 0.2, "position": [0, 0, 0], "euler": [90, 140, 0]}]},
    "shifted": {"target": [0, 1, 0], "keys": SWOOP, "shift": [0.1, -0.25], "aspect": 2.39,
                "sensor_width": 24.89},
}


def axes(left, up, clockwise):
    """Forward and up, from a camera that looks along +Y with Z up."""
    pan, tilt, roll = map(math.radians, (left, up, clockwise))
    forward = [-math.sin(pan) * math.cos(tilt), math.cos(pan) * math.cos(tilt), math.sin(tilt)]
    right = [math.cos(pan), math.sin(pan), 0]
    level_up = [math.sin(pan) * math.sin(tilt), -math.cos(pan) * math.sin(tilt), math.cos(tilt)]
    return forward + [u * math.cos(roll) + r * math.sin(roll) for u, r in zip(level_up, right)]


class Packets(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(Server())

    def play(self, id, camera, *flags, fps="50"):
        """Returns the packets, the server's samples as rows, and what the command said."""
        call(self.server, "", f"/v1/cameras/{id}", camera)
        table = call(self.server, "", f"/v1/cameras/{id}/samples?fps={fps}&space=blender&fields={FIELDS}")
        with Stream(self.server.url, id, "--fps", fps, *flags) as stream:
            status, output, errors = stream.finish()
            packets = stream.waiting_packets()
        self.assertEqual(status, 0, errors)
        rows = [{name: table[name][n] for name in FIELDS.split(",")} for n in range(len(table["time"]))]
        self.assertIn(f"Frames sent: {len(packets)}. Missed: {len(rows) - len(packets)}.", output)
        self.assertGreater(len(packets), 1)
        return packets, rows, output + errors

    def assert_sample(self, sample, row):
        (transform,), lens = sample["transforms"], sample["lens"]
        self.assertEqual([transform["translation"][axis] for axis in "xyz"], row["position"])
        angles = [transform["rotation"][name] for name in ("pan", "tilt", "roll")]
        self.assertLess(math.dist(axes(*angles), row["forward"] + row["up"]), 1e-8)
        self.assertEqual([lens["pinholeFocalLength"], lens["focusDistance"], lens["fStop"]],
                         [row["focal_length"], row["focus_distance"], row["f_stop"]])
        # A point lands at (focal length * x / depth + offset) on the sensor, with y down.
        size, offset = sample["static"]["camera"]["activeSensorPhysicalDimensions"], lens["projectionOffset"]
        projection = [2 * lens["pinholeFocalLength"] / size["width"],
                      2 * lens["pinholeFocalLength"] / size["height"],
                      -2 * offset["x"] / size["width"], 2 * offset["y"] / size["height"]]
        self.assertLess(math.dist(projection, [row["projection"][n] for n in (0, 5, 8, 9)]), 1e-8)

    def test_opentrackio_has_the_servers_values(self):
        for id, camera in CAMERAS.items():
            with self.subTest(id):
                packets, rows, _ = self.play(id, camera)
                samples = [opentrackio(packet) for packet in packets]
                for sample in samples:
                    self.assert_sample(sample, rows[frame_number(sample)])
                self.assertEqual([frame_number(samples[0]), frame_number(samples[-1])], [0, 10])

    def test_opentrackio_names_its_source_and_counts_its_samples(self):
        id = "n" * 128
        packets, _, _ = self.play(id, CAMERAS["gltf"], "--camera-number", "7", fps="59.94")
        samples = [opentrackio(packet) for packet in packets]
        for n, sample in enumerate(samples):
            self.assertEqual(sample["protocol"], {"name": "OpenTrackIO", "version": [1, 0, 1]})
            self.assertEqual([sample["header_sequence"], sample["timing"]["sequenceNumber"]], [n, n])
            self.assertEqual(sample["timing"]["sampleRate"], {"num": 60000, "denom": 1001})
            self.assertEqual([sample["sourceId"], sample["sourceNumber"]], [samples[0]["sourceId"], 7])
            self.assertEqual(sample["static"]["camera"]["label"], id)
            self.assertEqual(sample["static"]["camera"]["activeSensorPhysicalDimensions"]["height"], 24)
            self.assertRegex(sample["sampleId"], UUID)
        self.assertEqual(len({sample["sampleId"] for sample in samples}), len(samples))

    def test_timecode_is_the_cameras_time(self):
        for start, fps, expected in ((3723.2, "25", [1, 2, 3, 5]), (-0.04, "25", [23, 59, 59, 24]),
                                     (3603.6, "29.97", [1, 0, 0, 0]), (0, "12.5", None), (0, "240", None)):
            keys = [{"time": start, "position": [0, 0, 0]}, {"time": start + 0.1, "position": [1, 0, 0]}]
            packets, _, _ = self.play("timed", {"keys": keys}, fps=fps)
            timing = opentrackio(packets[0])["timing"]
            code = timing.get("timecode")
            self.assertEqual(code and [code[part] for part in ("hours", "minutes", "seconds", "frames")],
                             expected)
            self.assertAlmostEqual(timing["sampleRate"]["num"] / timing["sampleRate"]["denom"], float(fps), 3)

    def test_freed_has_the_servers_values(self):
        for id, camera in CAMERAS.items():
            with self.subTest(id):
                packets, rows, said = self.play(id, camera, "--protocol", "freed", "--camera-number", "200")
                self.assertEqual("shift is left out" in said, id == "shifted")
                remaining = iter(rows)
                for message in map(freed, packets):
                    self.assertEqual(message["camera"], 200)
                    self.assertTrue(any(self.is_same(message, row) for row in remaining), message)

    @staticmethod
    def is_same(message, row):
        pan, tilt, roll = message["angles"]
        return (math.dist(axes(-pan, tilt, roll), row["forward"] + row["up"]) < 1e-6
                and math.dist(message["position"], row["position"]) < 1 / 64000
                and abs(message["zoom"] - 1000 * row["focal_length"]) <= 0.5
                and abs(message["focus"] - 1000 * row["focus_distance"]) <= 0.5)

    def test_freed_of_a_pose_worked_out_by_hand(self):
        # 1 m right, 2 m up and 3 m back; looking to the right and 45 degrees up;
        # rolled 10 degrees anticlockwise.
        camera = {"position": [1, 2, 3], "target": [2, 3, 3], "roll": 10, "focal_length": 35,
                  "focus_distance": 4}
        call(self.server, "", "/v1/cameras/still", camera)
        with Stream(self.server.url, "still", "--protocol", "freed") as stream:
            self.assertEqual(stream.packet()[:28].hex(" "),
                             "d1 01 2d 00 00 16 80 00 fb 00 00 00 fa 00 fd 12 00 01 f4 00 00 "
                             "88 b8 00 0f a0 00 00")
            self.assertEqual(stream.finish()[0], 0)
