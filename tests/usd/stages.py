"""USD texts, cameras to export, and a test case that compares them."""

import gallery
from support import ServerCase, degrees_apart, distance_apart

PLACES = gallery.keys("position", gallery.POINTS)


def lens(**channels):
    keys = [dict(key) for key in PLACES]
    for name, values in channels.items():
        for key, value in zip(keys, values, strict=True):
            key[name] = value
    return {"target": [0, 1, 0], "keys": keys}


SHIFTS = [[0, 0], [0.1, 0], [0.2, -0.1], [0, 0.3], [-0.1, 0]]
CAMERAS = gallery.CAMERAS | {
    "whole lens": lens(focal_length=[20, 35, 50, 85, 24], f_stop=[2, 4, 8, 2, 1.4], shift=SHIFTS)
    | {"sensor_width": 24.9, "aspect": 2.39, "near": 0.25, "far": 40, "name": '3 "wide"'},
    "orthographic": lens(ortho_height=[2, 3, 8, 4, 1], shift=SHIFTS, focus_distance=[1, 2, 3, 4, 5]),
    "steps": lens(fov=[20, 30, 40, 50, 60], f_stop=[2, 4, 8, 2, 1.4]) | {"interpolation": "step"},
}


def stage(body, metadata="metersPerUnit = 1; timeCodesPerSecond = 1"):
    """By default in metres and seconds."""
    return f"#usda 1.0\n(\n    {metadata}\n)\n{body}\n"


def prim(kind, name, *lines):
    return f'def {kind} "{name}"\n{{\n' + "\n".join(lines) + "\n}"


def order(*ops):
    return "uniform token[] xformOpOrder = [" + ", ".join(f'"{op}"' for op in ops) + "]"


class UsdCase(ServerCase):
    def exported(self, path, **query):
        return self.ok("GET", path + "/export", format="usda", **query).body.decode()

    def at(self, path, times, field="value"):
        return self.samples(path, at=",".join(map(str, times)), fields=field)[field]

    def assert_near(self, found, wanted, tolerance=1e-9):
        self.assertLess(distance_apart(found, wanted), tolerance, (found, wanted))

    def assert_same_camera(self, path, copy, tolerance, times=tuple(i / 24 for i in range(0, 98, 3))):
        query = {"at": ",".join(map(str, times)), "space": "gltf"}
        query["fields"] = "position,rotation,fov,focal_length,focus_distance,f_stop,shift,projection"
        wanted, found = self.samples(path, **query), self.samples(copy, **query)
        self.assertLess(degrees_apart(found["rotation"], wanted["rotation"]), tolerance)
        for field in ("position", "fov", "focus_distance", "f_stop", "shift"):
            self.assertLess(distance_apart(found[field], wanted[field]), tolerance, field)
        # This has the aspect, the planes and an orthographic height, and each shift doubled.
        self.assertLess(distance_apart(found["projection"], wanted["projection"]), 3 * tolerance)
        self.assertAlmostEqual(found["focal_length"][0], wanted["focal_length"][0], delta=tolerance)
