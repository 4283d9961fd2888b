"""The cameras that people make: over HTTP beside a plain look-at camera, and their samplers beside peers."""

import json
import time
from functools import partial
from pathlib import Path
from typing import Any

from common import HERE, ON_SERVER_CORE, Client, Server, drain, library_seconds, medians, output_of
from common import point, quaternion, row, uneven_keys, write_document
from samplers import each, scipy_seconds, three_seconds

KEYS = 1000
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


def cameras() -> dict[str, Document]:
    following = {
        "position": {"follow": "hero", "offset": [0, 2, 6], "damping": 1.5},
        "target": {"follow": "hero", "damping": 0.5},
        "fov": keyed(value=LOOK_AT["fov"]),
        "shake": "handheld",
    }
    return {
        "rotation keys": keyed(**FLIGHT, rotation=quaternion),
        "ease-in-out": {**EASED, **keyed(**LOOK_AT)},
        "centripetal with smooth pacing": {**SMOOTH, **keyed(**LOOK_AT)},
        "looking along its path": keyed(**FLIGHT),
        "transported horizon": {"horizon": "transport", **keyed(**FLIGHT)},
        "weighted handles": {name: weighted(value) for name, value in LOOK_AT.items()},
        "Euler keys": keyed(**FLIGHT, euler=angles),
        "following with damping and shake": following,
    }


def processor_seconds(server: Server) -> float:
    threads = Path(f"/proc/{server.process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def over_http() -> None:
    with Server(launcher=ON_SERVER_CORE) as server:
        client = Client(server.port)
        client("PUT", "/v1/tracks/hero", json.dumps(keyed(value=point)))
        client("PUT", "/v1/cameras/plain", json.dumps(keyed(**LOOK_AT)))

        def seconds(camera: str, clock: Any) -> float:
            start = clock()
            drain(client.open("GET", f"/v1/cameras/{camera}/{SAMPLES}"))
            return clock() - start

        processor = partial(processor_seconds, server)
        for work, document in cameras().items():
            client("PUT", "/v1/cameras/other", json.dumps(document))
            first = seconds("other", processor)
            got = medians(
                mine=partial(seconds, "other", time.perf_counter),
                plain=partial(seconds, "plain", time.perf_counter),
                my_processor=partial(seconds, "other", processor),
                plain_processor=partial(seconds, "plain", processor),
            )
            for measure, mine, plain in (
                ("", got["mine"], got["plain"]),
                (f", processor time ({first * 1e3:.0f} ms at first)", got["my_processor"], got["plain_processor"]),
            ):
                figures = f"{mine * 1e3:.3g} and {plain * 1e3:.3g} ms"
                label = f"HTTP, {work}{measure}"
                row(label, "a plain look-at camera", figures, mine / plain, at_most=2.5, unit="x the time")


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

    for work, ours, peer, theirs in (
        ("rotation spline", "rotation/spline", "SciPy RotationSpline", partial(scipy_seconds, folder, "spline")),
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
    over_http()
    beside_peers(folder)
