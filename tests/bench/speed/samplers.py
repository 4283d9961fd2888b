"""The library's samplers beside three.js, SciPy and Boost.Math."""

import json
import os
import random
from functools import partial
from pathlib import Path

from common import BINARY, HERE, ON_SERVER_CORE, Client, Server, library_seconds, medians, output_of
from common import point, quaternion, row, track, uneven_keys, write_document


def unpacked_scipy():
    """Debian's SciPy cannot be installed beside Boost 1.81, so it is only unpacked."""
    folder = Path(BINARY).parent / "bench" / "scipy"
    if not (folder / "usr").is_dir():
        folder.mkdir(exist_ok=True)
        output_of("apt-get", "download", "python3-scipy", "python3-decorator", "liblbfgsb0", cwd=folder)
        for package in folder.glob("*.deb"):
            output_of("dpkg", "-x", package, folder)
    libraries = ":".join(map(str, folder.glob("usr/lib/*-linux-gnu")))
    return {
        **os.environ,
        "PYTHONPATH": str(folder / "usr/lib/python3/dist-packages"),
        "LD_LIBRARY_PATH": libraries,
    }


def write_documents(folder):
    source = random.Random(2)
    lens = {
        "position": point,
        "target": lambda s: [x + 40 for x in point(s)],
        "fov": lambda s: s.uniform(20, 80),
    }
    nurbs = {
        "type": "nurbs",
        "degree": 3,
        "points": [point(source) for _ in range(50)],
        "weights": [source.uniform(0.5, 2) for _ in range(50)],
        "knots": [0] * 3 + [i / 47 for i in range(48)] + [1] * 3,
    }
    documents = {
        "slerp": {
            "kind": "rotation",
            "interpolation": "linear",
            "keys": uneven_keys(1000, {"value": quaternion}),
        },
        "camera": {"keys": uneven_keys(1000, lens)},
        "paced": {"interpolation": "centripetal", "pacing": "constant", **track(50)},
        "nurbs": {"curve": nurbs},
        "ten_thousand": track(10_000),
        "hundred_thousand": track(100_000),
    }
    for name, document in documents.items():
        write_document(folder, name, document)


def each(seconds):
    return f"{seconds * 1e4:.3g}"


def three_seconds(folder: Path, job: str) -> float:
    return float(output_of(*ON_SERVER_CORE, "node", HERE / "three_sampler.mjs", folder, job))


def scipy_seconds(folder: Path, job: str) -> float:
    command = (*ON_SERVER_CORE, "/usr/bin/python3", HERE / "scipy_sampler.py", folder, job)
    return float(output_of(*command, env=unpacked_scipy()))


def run(folder):
    write_documents(folder)
    ours = partial(partial, library_seconds, folder)
    three = partial(partial, three_seconds, folder)
    scipy = partial(partial, scipy_seconds, folder)

    for order, boost_target in (("grid", 20), ("shuffled", 10)):
        peers = {"three.js": three(order), "SciPy": scipy(order), "Boost.Math": ours(f"sample_boost/{order}")}
        got = medians(keyrail=ours(f"sample_track/{order}"), memcpy=ours("copy_output"), **peers)
        mine, fastest = got["keyrail"], min(peers, key=got.get)
        for peer, label, target in (
            (fastest, f"the fastest peer, {fastest}", 10),
            ("Boost.Math", "Boost.Math", boost_target),
        ):
            row(
                f"Sampler, {order}", label, f"{each(mine)} and {each(got[peer])} ns", got[peer] / mine, target
            )
        if order == "grid":
            figures = f"{each(mine)} and {each(got['memcpy'])} ns"
            row(
                "Sampler, grid",
                "memcpy of the output",
                figures,
                mine / got["memcpy"],
                at_most=2,
                unit="x the time",
            )

    for work, name, job, peer, target in (
        ("Sampler, slerp", "sample_rotation/slerp", "slerp", "QuaternionLinearInterpolant", 5),
        ("Sampler, look-at poses", "sample_poses/look_at", "poses", "interpolants and lookAt", 5),
        ("Sampler, constant pacing", "sample_track/paced", "paced", "getPointAt", 10),
        ("Sampler, NURBS", "sample_track/nurbs", "nurbs", "NURBSCurve", 10),
    ):
        got = medians(mine=ours(name), theirs=three(job))
        figures = f"{each(got['mine'])} and {each(got['theirs'])} ns"
        row(work, f"three.js {peer}", figures, got["theirs"] / got["mine"], target)

    with Server() as server:
        length = json.loads(
            Client(server.port)("POST", "/v1/report/track", (folder / "paced.json").read_bytes())
        )["length"]
    truth = scipy("length")()
    theirs = f"three.js is off by {three('length')() / truth - 1:.2%}"
    row(
        "Length of that paced path",
        "SciPy's quad",
        theirs,
        abs(length / truth - 1),
        at_most=1e-9,
        unit=" off",
    )

    got = medians(small=ours("set_up_arc_length/small"), large=ours("set_up_arc_length/large"))
    figures = f"{got['large']:.3g} and {got['small']:.3g} s"
    row(
        "Arc-length set-up, 100,000 keys",
        "10,000 keys",
        figures,
        got["large"] / got["small"],
        unit="x the time",
    )
