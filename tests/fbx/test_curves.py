"""A node's curves come in as keys that move as they did."""

import math
import random

from case import FbxCase, degrees_apart, frames
from fbx_files import (AUTO, CLAMPED, CONSTANT, EVEN, NEXT, NO_OVERSHOOT, R, S, T, TCB, USER, WEIGHTED, Key,
                       Long, Scene)
from scenes import KEY_MODES, random_keys

RAMP = [(0, 0), (1, 10)]


def bezier_at(first, second, time):
    """A weighted segment, by bisection."""
    span = second.time - first.time
    out, back = (weight * span for weight in first.weights)
    times = (first.time, first.time + out, second.time - back, second.time)
    values = (first.value, first.value + first.data[0] * out, second.value - first.data[1] * back,
              second.value)

    def point(controls, u):
        return sum(math.comb(3, i) * u ** i * (1 - u) ** (3 - i) * x for i, x in enumerate(controls))

    low, high = 0, 1
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if point(times, middle) < time else (low, middle)
    return point(values, low)


class Curves(FbxCase):
    def moving(self, make, **settings):
        """Imports a node whose translation has the components that `make(scene)` returns, or `make` is."""
        scene = Scene(**settings)
        scene.animate(scene.node("node"), T, *(make(scene) if callable(make) else make))
        self.load(scene)
        return self.ok("GET", self.track()).json

    def xs(self, *times, field="value"):
        return [row[0] for row in self.at(self.track(), times, field)]

    def test_every_encoding_gives_the_same_document(self):
        chance = random.Random(1)
        scene = Scene()
        node = scene.node("node")
        scene.animate(node, T, scene.curve(random_keys(chance, 5, [USER | WEIGHTED]), "A", "M"), 1.0, 2.0)
        text = scene.text().decode()
        files = [scene.binary(7100), scene.binary(7700), scene.binary(deflate=False), scene.binary(order=">"),
                 scene.text(7100), scene.text(7700), text.replace("\n", "\r\n").encode("utf-8-sig"),
                 text.encode("utf-16"), text.split("\n", 1)[1].replace(",", ", ; remark\n").encode()]
        documents = []
        for file in files:
            self.load(file)
            documents.append(self.ok("GET", self.track()).json | {"id": ""})
        self.assertEqual((documents[0]["before"], documents[0]["after"]), ("loop-offset", "ping-pong"))
        self.assertEqual(documents, documents[:1] * len(files))

    def test_auto_tangents(self):
        # The chords have slopes 4 and 0.25, and the second is twice as long.
        slopes = {AUTO: (4, 2.125), AUTO | EVEN: (4, 1.5), AUTO | EVEN | NO_OVERSHOOT: (0, 0.75)}
        for mode, expected in slopes.items():
            self.moving(([Key(0, 0, mode), Key(1, 4, mode), Key(3, 4.5, mode)], 0.0, 0.0))
            self.assert_near(self.xs(0, 1, field="velocity"), expected)
        for mode, expected in ((AUTO | EVEN, 2), (AUTO | EVEN | CLAMPED, 0)):
            self.moving(([Key(0, 0, mode), Key(1, 4, mode), Key(2, 4, mode)], 0.0, 0.0))
            self.assert_near(self.xs(1, field="velocity"), [expected])

    def test_tcb_tangents(self):
        shape = (0.5, 0.25, -0.5)
        keys = [Key(time, value, TCB, shape) for time, value in ((0, 0), (1, 4), (3, 6))]
        middle = self.moving((keys, 0.0, 0.0))["keys"][1]
        self.assertAlmostEqual(middle["in"][0], (0.375 * 4 + 1.875) / 4)
        self.assertAlmostEqual(middle["out"][0], (0.625 * 4 + 1.125) / 4)

    def test_weighted_tangents_stay_two_keys(self):
        keys = [Key(0, 0, USER | WEIGHTED, (9, -4), (0.75, 0.125)), Key(2, 1, USER)]
        track = self.moving((keys, [(0, 0), (2, 6)], 5.0))
        self.assertEqual((track["keys"][0]["out_weight"], track["keys"][1]["in_weight"]), (0.75, 0.125))
        self.assertEqual(self.warnings, "")
        times = frames(2)
        self.assert_near(self.at(self.track(), times), [[bezier_at(*keys, t), 3 * t, 5] for t in times], 1e-9)

    def test_components_with_their_own_keys_move_as_each_does_alone(self):
        times = frames(2, 67)
        for seed in range(12):
            chance = random.Random(seed)
            components = [random_keys(chance, 5, KEY_MODES) for _ in "xyz"]
            alone = []
            for keys in components:
                self.moving((keys, 0.0, 0.0))
                alone.append(self.xs(*times))
            self.moving(components)
            tolerance = 1e-4 if "keys were added" in self.warnings else 1e-9
            self.assert_near(self.at(self.track(), times), list(map(list, zip(*alone))), tolerance)

    def test_different_weights_are_fitted_and_said(self):
        x, y = ([Key(0, 0, USER | WEIGHTED, (5, 0), weights), Key(1, 1, USER)]
                for weights in ((0.9, 0.1), (0.2, 0.7)))
        self.moving((x, y, 0.0))
        self.assertIn("keys were added", self.warnings)
        times = frames(1, 50)
        self.assert_near(self.at(self.track(), times),
                         [[bezier_at(*x, t), bezier_at(*y, t), 0] for t in times], 1e-4)

    def test_steps(self):
        keys = [Key(0, 1, CONSTANT), Key(1, 2, NEXT), Key(2, 3, CONSTANT), Key(3, 4)]
        self.moving((keys, [(0, 0), (3, 3)], 0.0))
        times = [0.999, 1, 1.001, 2, 2.999, 3]
        self.assert_near(self.at(self.track(), times), [[x, t, 0] for x, t in zip((1, 2, 3, 3, 3, 4), times)],
                         1e-9)

    def test_steps_fall_on_ntsc_frames(self):
        times = [frame * 1001 / 30000 for frame in range(20)]
        self.moving(([Key(time, i, CONSTANT) for i, time in enumerate(times)], 0.0, 0.0), TimeMode=9)
        self.assertEqual([row[0] for row in self.samples(self.track(), fps=29.97)["value"]], list(range(20)))

    def test_the_newer_ticks(self):
        self.moving((RAMP, 0.0, 0.0), ticks=141_120_000)
        self.assertEqual(self.xs(0.5), [5])

    def test_extrapolation(self):
        for code, expected in {"C": (0, 10), "K": (-2.5, 32.5), "R": (7.5, 2.5), "A": (-2.5, 32.5),
                               "M": (2.5, 7.5)}.items():
            track = self.moving(lambda scene: (scene.curve(RAMP, code, code), 0.0, 0.0))
            self.assertEqual(len(track["keys"]), 2)
            self.assert_near(self.xs(-0.25, 3.25), expected)
            # Beside a curve that holds, it must be unrolled over the take.
            self.moving(lambda scene: (scene.curve([(1, 0), (1.25, 10)], code, code), RAMP, 0.0))
            self.assert_near(self.xs(1 - 0.25 / 4, 1 + 3.25 / 4), expected)
            self.assertEqual("hold beyond" in self.warnings, code != "C")

    def test_a_counted_cycle_ends(self):
        self.moving(lambda scene: (scene.curve(RAMP, "A", "A", cycles=3), 0.0, 0.0))
        self.assert_near(self.xs(-9, -2.5, 3.5, 9), [-30, -25, 35, 40])
        self.assertEqual(self.warnings, "")
        self.moving(lambda scene: (scene.curve(RAMP, "M", "M", cycles=1), 0.0, 0.0))
        self.assert_near(self.xs(-9, -0.75, 1.75, 9), [0, 7.5, 2.5, 10])

    def test_euler_angles_keep_their_turns_and_order(self):
        scene = Scene()
        node = scene.node("node", values={"RotationActive": 1, "RotationOrder": 4})
        scene.animate(node, R, 10.0, [(0, 0), (2, 720)], 0.0)
        self.load(scene)
        track = self.ok("GET", self.track("node.rotation")).json
        self.assertEqual((track["euler_order"], track["keys"][1]["euler"]), ("zxy", [10, 720, 0]))

    def test_layers(self):
        cases = [({}, [30, 3, 0], 32), ({"Weight": 25.0}, [15, 0.75, 0], 4), ({"Mute": 1}, [10, 0, 0], 2),
                 ({"BlendMode": 1}, [20, 3, 0], 16),
                 ({"BlendMode": 2, "Weight": 50.0}, [15, 1.5, 0], 32 ** 0.5)]
        for settings, translation, scale in cases:
            scene = Scene()
            node = scene.node("node", values={T: (99, 99, 99)})
            scene.animate(node, T, RAMP, 0.0, 0.0)
            scene.animate(node, S, [(0, 1), (1, 2)], 1.0, 1.0)
            layer = scene.layer(**settings)
            scene.animate(node, T, [(0, 0), (1, 20)], 3.0, 0.0, layer=layer)
            scene.animate(node, S, 16.0, 1.0, 1.0, layer=layer)
            self.load(scene)
            self.assert_near(self.at(self.track(), [1]), [translation])
            self.assert_near(self.at(self.track("node.scale"), [1]), [[scale, 1, 1]])

    def test_layers_of_rotations_multiply_and_weights_may_move(self):
        scene = Scene()
        node = scene.node("node")
        scene.animate(node, R, 90.0, 0.0, 0.0)
        layer = scene.layer()
        scene.animate(node, R, 0.0, 90.0, 0.0, layer=layer)
        scene.animate(layer, "Weight", [(0, 0), (1, 100)])
        self.load(scene)
        halves = [math.pi / 4 * time for time in frames(1)]
        expected = [[math.cos(h), math.sin(h), math.sin(h), math.cos(h)] for h in halves]
        self.assertLess(degrees_apart(self.at(self.track("node.rotation"), frames(1)), expected), 1e-3)

    def test_limits_clamp(self):
        scene = Scene()
        node = scene.node("node",
                          values={"TranslationActive": 1, "TranslationMaxX": 1, "TranslationMax": (4, 0, 0)})
        scene.animate(node, T, RAMP, 7.0, 0.0)
        self.load(scene)
        self.assert_near(self.at(self.track(), [0.2, 0.9]), [[2, 7, 0], [4, 7, 0]], 1e-4)

    def test_ids_come_from_names(self):
        scene = Scene()
        nodes = [scene.node(name) for name in ('rig:"a"', 'rig:"a"', "caf\udce9", "")]
        for take in ("Take 001", "B"):
            scene.take(take)
            for node in nodes:
                scene.animate(node, T, RAMP, 0.0, 0.0)
        self.load(scene)
        ids = [name.removeprefix(self.prefix) for name in self.reply["tracks"]]
        self.assertEqual(len(set(ids)), 8)
        self.assertLessEqual({".Take-001.rig-a.translation", ".B.caf.translation", ".B.node.translation"},
                             set(ids))
        meta = self.ok("GET", f"tracks/{self.prefix}.B.caf.translation").json["meta"]
        self.assertEqual(meta, {"fbx": {"take": "B", "node": "café", "property": "translation"}})

    def test_what_is_left_out_is_named(self):
        scene = Scene()
        node = scene.node("node")
        scene.animate(node, T, RAMP, 0.0, 0.0)
        scene.animate(node, "Visibility", RAMP)
        scene.add("Constraint", "aim1", "Aim")
        scene.mesh([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)], node)
        scene.connect(Long(5), node)
        scene.objects.append(scene.objects[0])
        self.load(scene)
        for word in ("Visibility", "aim1", "set=true", "share an id"):
            self.assertIn(word, self.warnings)
