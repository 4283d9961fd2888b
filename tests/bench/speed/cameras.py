"""The cameras that people make: over HTTP beside a plain look-at camera, and their samplers beside peers."""

import json
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from common import HERE, ON_SERVER_CORE, ROUNDS, Client, Server, drain, library_seconds, medians
from common import output_of, point, quaternion, row, uneven_keys, write_document
from samplers import each, scipy_seconds, three_seconds
from serving import wrk

KEYS = 1000
SHOTS = 10
PLAIN = "a plain look-at camera"
SAMPLES = "samples?count=1000000&format=f32"
LOOK_AT = {
    "position": point,
    "target": lambda source: [x + 40 for x in point(source)],
    "fov": lambda source: source.uniform(20, 80),
}
FLIGHT = {name: LOOK_AT[name] for name in ("position", "fov")}
EASED = {"interpolation": "ease", "ease": "ease-in-out"}
SMOOTH = {"interpolation": "centripetal", "pacing": "smooth"}

Document = dict[str, Any]


def angles(source: Any) -> list[float]:
    return [source.uniform(-180, 180) for _ in range(3)]


def weight(source: Any) -> float:
    return source.uniform(0.1, 0.6)


def keyed(**fields: Any) -> Document:
    return {"keys": uneven_keys(KEYS, fields)}


def weighted(value: Any) -> Document:
    return {"interpolation": "hermite", **keyed(value=value, in_weight=weight, out_weight=weight)}


def following(subject: str) -> Document:
    return {
        "position": {"follow": subject, "offset": [0, 2, 6], "damping": 1.5},
        "target": {"follow": subject, "damping": 0.5},
        "fov": keyed(value=LOOK_AT["fov"]),
        "shake": "handheld",
    }


def cameras() -> dict[str, Document]:
    return {
        "rotation keys": keyed(**FLIGHT, rotation=quaternion),
        "ease-in-out": {**EASED, **keyed(**LOOK_AT)},
        "centripetal with smooth pacing": {**SMOOTH, **keyed(**LOOK_AT)},
        "looking along its path": keyed(**FLIGHT),
        "transported horizon": {"horizon": "transport", **keyed(**FLIGHT)},
        "weighted handles": {name: weighted(value) for name, value in LOOK_AT.items()},
        "Euler keys": keyed(**FLIGHT, euler=angles),
        "following with damping and shake": following("hero"),
        "the same with a place on the screen": {**following("hero"), "screen": [-0.33, 0]},
    }


def processor_seconds(server: Server) -> float:
    threads = Path(f"/proc/{server.process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def million_samples(server: Server) -> None:
    client = Client(server.port)
    client("PUT", "/v1/tracks/hero", json.dumps(keyed(value=point)))

    def times(camera: str) -> dict[str, float]:
        clock, processor = time.perf_counter(), processor_seconds(server)
        drain(client.open("GET", f"/v1/cameras/{camera}/{SAMPLES}"))
        return {"time": time.perf_counter() - clock, "processor time": processor_seconds(server) - processor}

    for work, document in cameras().items():
        client("PUT", "/v1/cameras/other", json.dumps(document))
        first = times("other")["processor time"]
        rounds = [(times("other"), times("plain")) for _ in range(3 * ROUNDS)]
        for measure, note in (("time", ""), ("processor time", f" ({first * 1e3:.0f} ms at first)")):
            mine, plain = (median(one[measure] for one in side) for side in zip(*rounds))
            figures = f"{mine * 1e3:.3g} and {plain * 1e3:.3g} ms"
            row(f"HTTP, {work}{note}", PLAIN, figures, mine / plain, at_most=2.5, unit=f"x the {measure}")


def one_sample_of_a_sequence(server: Server) -> None:
    """Each shot has a camera and a subject of its own. wrk asks for times from 0 to 500."""
    client = Client(server.port)
    for i in range(SHOTS):
        client("PUT", f"/v1/tracks/hero{i}", json.dumps({"keys": uneven_keys(KEYS, {"value": point}, i)}))
        client("PUT", f"/v1/cameras/shot{i}", json.dumps(following(f"hero{i}")))

    def rates(camera: str) -> dict[str, float]:
        start = processor_seconds(server)
        result = wrk(server.port, f"/v1/cameras/{camera}/samples?at=T0")
        used = processor_seconds(server) - start
        return {"second": result["rate"], "processor second": result["count"] / used}

    for work, blend, target in (("blends of 2 s", 2, 0.5), ("nearly always blending", 50, None)):
        shots = [{"camera": f"shot{i}", "from": 50 * i, "to": 50 * (i + 1) + blend} for i in range(SHOTS)]
        for shot in shots[1:]:
            shot["blend"] = blend
        client("PUT", "/v1/cameras/edit", json.dumps({"shots": shots}))
        rounds = [(rates("edit"), rates("plain")) for _ in range(ROUNDS)]
        for measure in ("second", "processor second"):
            mine, plain = (median(one[measure] for one in side) for side in zip(*rounds))
            figures = f"{mine:,.0f} and {plain:,.0f} per {measure}"
            row(f"HTTP, one sample of ten shots, {work}", PLAIN, figures, mine / plain, target)


def blender_seconds(folder: Path) -> float:
    script = ("--python-exit-code", "1", "--python", HERE / "blender_sampler.py", "--", folder)
    output_of(*ON_SERVER_CORE, "blender", "-b", "--factory-startup", *script)
    return float((folder / "blender_seconds").read_text())


def beside_peers(folder: Path) -> None:
    for name, document in {
        "spline": {"kind": "rotation", **keyed(value=quaternion)},
        "eased": {**EASED, **keyed(value=point)},
        "smooth": {**SMOOTH, **keyed(value=point)},
        "along": keyed(**FLIGHT),
        "transported": {"horizon": "transport", **keyed(**FLIGHT)},
        "weighted": weighted(point),
        "euler": {"kind": "rotation", **keyed(euler=angles)},
    }.items():
        write_document(folder, name, document)

    def three(job: str) -> Any:
        return partial(three_seconds, folder, job)

    scipy_spline = partial(scipy_seconds, folder, "spline")
    for work, ours, peer, theirs in (
        ("rotation spline", "rotation/spline", "SciPy RotationSpline", scipy_spline),
        ("ease-in-out", "track/eased", "bezier-easing", three("eased")),
        ("centripetal with smooth pacing", "track/smooth", "three.js getPointAt", three("smooth")),
        ("poses along the path", "poses/along", "three.js getTangent and lookAt", three("along")),
        ("transported poses", "poses/transported", "three.js computeFrenetFrames", three("transported")),
        ("weighted handles", "track/weighted", "Blender's F-curves", partial(blender_seconds, folder)),
        ("Euler keys", "rotation/euler", "three.js setFromEuler", three("euler")),
    ):
        got = medians(mine=partial(library_seconds, folder, f"sample_{ours}"), theirs=theirs)
        figures = f"{each(got['mine'])} and {each(got['theirs'])} ns"
        row(f"Sampler, {work}", peer, figures, got["theirs"] / got["mine"], 10)


def run(folder: Path) -> None:
    with Server(launcher=ON_SERVER_CORE) as server:
        Client(server.port)("PUT", "/v1/cameras/plain", json.dumps(keyed(**LOOK_AT)))
        million_samples(server)
        one_sample_of_a_sequence(server)
    beside_peers(folder)
