"""Makes small COLMAP models."""

import io
import struct
import zipfile

# Name, camera, and the world-to-camera translation of an unturned camera. In natural order, x is 0, 1, 2.
IMAGES = [("b_10.jpg", 2, [-2, 0, 0]), ("b_9.jpg", 1, [-1, 0, 0]), ("a 100.jpg", 1, [0, 0, 0])]
# Id, model's number and name, width, height, parameters.
CAMERAS = [
    (1, 2, "SIMPLE_RADIAL", 200, 100, [50, 100, 50, 0.1]), (2, 1, "PINHOLE", 200, 100, [100, 100, 80, 60])
]


def images_text(points: str = "1.5 2.5 -1 3 4 7\n") -> str:
    rows = (
        f"{i} 1 0 0 0 {x} {y} {z} {camera} {name}\n" for i, (name, camera, (x, y, z)) in enumerate(IMAGES)
    )
    return points.join(rows) + points


def cameras_text() -> str:
    return "".join(f"{i} {name} {w} {h} {' '.join(map(str, rest))}\n" for i, _, name, w, h, rest in CAMERAS)


def images_binary(points: int = 2) -> bytes:
    out = struct.pack("<Q", len(IMAGES))
    for i, (name, camera, translation) in enumerate(IMAGES):
        out += struct.pack("<I7dI", i, 1, 0, 0, 0, *translation, camera) + name.encode() + b"\0"
        out += struct.pack("<Q", points) + b"".join(struct.pack("<ddq", k, k / 3, -1) for k in range(points))
    return out


def cameras_binary() -> bytes:
    rows = (struct.pack(f"<IiQQ{len(rest)}d", i, model, w, h, *rest) for i, model, _, w, h, rest in CAMERAS)
    return struct.pack("<Q", len(CAMERAS)) + b"".join(rows)


def zipped(files: dict[str, str | bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
