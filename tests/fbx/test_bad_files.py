"""Damaged and oversized files are refused, and nothing of them is stored."""

import array
import random
import re
import struct
import zlib
from pathlib import Path

from case import FbxCase
from fbx_files import T, Raw, Record, Scene
from server import Server

RAMP = [(0, 0), (1, 10)]
SEEDS = Path(__file__).resolve().parents[1] / "fuzz/inputs/fbx"


def simple_scene(**replaced):
    """A node with one curve, whose records of these names get other values."""
    scene = Scene()
    scene.animate(scene.node("node"), T, RAMP, 0.0, 0.0)
    for record in scene.objects[-1].children:
        record.values = (replaced[record.name],) if record.name in replaced else record.values
    return scene


def packed(count, data):
    return Raw(b"l" + struct.pack("<III", count, 1, len(data)) + data)


class BadFiles(FbxCase):
    def test_every_cut_is_refused(self):
        for file in (simple_scene().binary(), simple_scene().binary(7500), simple_scene().text().rstrip()):
            for size in (*range(24, len(file), 13), len(file) - 1):
                reply = self.send("POST", "import", file[:size], prefix="refused")
                self.assertEqual((reply.status, reply.json["code"]), (422, "bad_file"), (size, reply.body))
        self.refused(simple_scene().binary()[:500], "bad_file", "cut off at byte")
        self.refused(simple_scene().text()[:500], "bad_file", "line ")

    def test_other_versions_name_a_way_round(self):
        for file in (simple_scene().binary(6100), simple_scene().text(6100)):
            self.refused(file, "unsupported_file", "FBX version 6.1", "FBX Converter")

    def test_another_kind_of_file(self):
        self.refused(b"time,x\n0,1\n", "bad_file", "FBX", format="fbx")

    def test_a_scene_with_nothing_to_import(self):
        scene = Scene()
        scene.node("still")
        self.refused(scene.binary(), "nothing_to_import", "set=true")

    def test_a_cycle_of_parents(self):
        for length in (1, 2, 50):
            scene = Scene()
            nodes = [scene.node(f"n{i}") for i in range(length)]
            for child, parent in zip(nodes, nodes[1:] + nodes[:1]):
                scene.connect(child, parent)
            self.refused(scene.binary(), "bad_file", "its own ancestor")

    def test_layers_that_weigh_each_other(self):
        scene = simple_scene()
        layers = [scene.layer(), scene.layer()]
        for layer in layers:
            scene.animate(scene.objects[0].values[0], T, RAMP, 0.0, 0.0, layer=layer)
            for other in layers:
                scene.animate(other, "Weight", [(0, 100), (1, 100)], layer=layer)
        self.load(scene)
        self.assert_near(self.at(self.track(), [1]), [[30, 0, 0]])

    def test_deep_nesting(self):
        self.refused(b"FBXHeaderExtension: {" + b"A: {" * 100_000, "bad_file", "nested")

    def test_curves_that_contradict_themselves(self):
        faults = {"backwards": {"KeyTime": array.array("q", [5, 0])},
                  "fewer values": {"KeyValueFloat": array.array("f", [1])},
                  "not a finite": {"KeyValueFloat": array.array("f", [1, float("nan")])},
                  "do not match": {"KeyAttrRefCount": array.array("i", [1, 1])},
                  "no attributes": {"KeyAttrRefCount": array.array("i", [-5])}}
        for words, replaced in faults.items():
            self.refused(simple_scene(**replaced).binary(), "bad_file", words, "'node'", T)
            self.refused(simple_scene(**replaced).text(), "bad_file", words)

    def test_a_face_with_no_such_vertex(self):
        scene = Scene()
        scene.mesh([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 3)], scene.node("node"))
        self.refused(scene.binary(), "bad_file", "does not exist", set="true")

    def test_mutations_are_read_or_refused(self):
        chance = random.Random(16)
        for seed in sorted(SEEDS.glob("*.fbx")):
            whole = seed.read_bytes()
            self.load(whole, set="true")
            for _ in range(100):
                file = bytearray(whole)
                for _ in range(chance.randint(1, 3)):
                    at = chance.randrange(len(file))
                    file[at] = chance.choice((0, 0x7F, 0xFF, file[at] ^ 1, chance.choice(b"0123456789-e,{}")))
                reply = self.send("POST", "import", bytes(file), prefix="mutant", set="true")
                self.assertIn(reply.status, (201, 400, 422), reply.body)


class HugeClaims(FbxCase):
    def test_they_are_refused_in_little_memory(self):
        packer = zlib.compressobj(1)
        zeros = b"".join([*(packer.compress(bytes(1 << 20)) for _ in range(400)), packer.flush()])
        many_cycles = Scene()
        many_cycles.animate(many_cycles.node("node"), T, many_cycles.curve(RAMP, after="R", cycles=10**9),
                            0.0, 0.0)
        with Server() as server:
            self.url = server.url
            self.refused(
                simple_scene(KeyTime=packed(2**32 - 1, zlib.compress(bytes(16)))).binary(), "bad_file",
                "claims 4294967295")
            self.refused(
                simple_scene(KeyTime=packed(50 << 20, zeros)).binary(), "too_many_keys", "--max-keys")
            self.refused(simple_scene(KeyTime=packed(2, zeros)).binary(), "bad_file", "does not unpack")
            self.refused(
                simple_scene(KeyTime=packed(900, zlib.compress(bytes(16)))).binary(), "bad_file", "unpack")
            self.refused(many_cycles.binary(), "too_many_keys")
            peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())
            self.assertLess(int(peak[1]), 150_000)


class SmallLimits(FbxCase):
    flags = ("--max-reply-numbers", "20000")

    def test_too_many_records(self):
        scene = simple_scene()
        scene.objects += [Record("Junk", (1,))] * 3000
        self.refused(scene.binary(), "too_much", "records", "--max-reply-numbers")

    def test_takes_that_share_one_long_curve(self):
        scene = Scene()
        node, curve = scene.node("node"), scene.curve([(i, i % 7) for i in range(2000)])
        for _ in range(20):
            scene.take()
            scene.animate(node, T, curve, 0.0, 0.0)
        self.refused(scene.binary(), "too_much", "--max-reply-numbers")
