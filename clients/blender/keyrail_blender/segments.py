"""The server's segments as F-curves. Both are cubic Béziers, so only jumps and the lens take work."""

import math
from collections.abc import Iterator

from .curves import SMALLEST_GAP, Curve, Key, Piece, Point, snapped
from .keyrail.transport import Json

_ROUNDING = 1e-9
_PROBES = (0.25, 0.5, 0.75)


def pieces_of(path: Json, fps: float) -> list[list[Piece]]:
    """For each component of one channel of a reply, its pieces."""
    frames = [snapped(time * fps) for time in path["time"]]
    by_segment = []
    for first, last, controls in zip(frames, frames[1:], path["points"]):
        places = [first, first + (last - first) / 3, last - (last - first) / 3, last]
        columns = zip(*controls) if isinstance(controls[0], list) else [controls]
        by_segment.append([Piece(*map(Point, places, column)) for column in columns])
    return [list(pieces) for pieces in zip(*by_segment)]


def curve_of(pieces: list[Piece]) -> Curve:
    """Two keys cannot share a frame, so a jump is a constant key just before it."""
    first, last = pieces[0].start, pieces[-1].end
    if all(_is_same(point.value, first.value) for piece in pieces for point in piece):
        return [Key.bare(first)]
    kept = [piece for piece in pieces if piece.frames >= 2 * SMALLEST_GAP]
    curve = (
        [] if pieces[0] in kept else [Key.bare(Point(first.frame - SMALLEST_GAP, first.value), "CONSTANT")]
    )
    if pieces[-1] not in kept:
        kept.append(Piece(last, last, last, last))
    left = None
    for piece, following in zip(kept, [*kept[1:], None]):
        curve.append(Key(piece.start, left or piece.start, piece.leaving))
        left = piece.arriving
        if following is None:
            if piece.frames > 0:
                curve.append(Key(piece.end, piece.arriving, piece.end))
        elif piece.end.frame != following.start.frame or not _is_same(piece.end.value, following.start.value):
            _end_with_jump(curve, piece, following.start.frame)
            left = None
    return curve


def _end_with_jump(curve: Curve, piece: Piece, frame: float) -> None:
    if piece.extent == 0:
        curve[-1].interpolation = "CONSTANT"
        return
    short = piece.between(piece.start.frame, min(piece.end.frame, frame - SMALLEST_GAP))
    curve[-1].right = short.leaving
    curve.append(Key(short.end, short.arriving, short.end, "CONSTANT"))


def _is_same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING)


def lens_pieces(fov: Piece, sensor_height: float, tolerance: float) -> Iterator[Piece]:
    """A piece of vertical field of view as pieces of focal length, each within that share of the truth."""

    def length(degrees: float) -> float:
        return sensor_height / 2 / math.tan(math.radians(degrees) / 2)

    def handle(key: Point, towards: Point) -> Point:
        slope = -sensor_height / 4 / math.sin(math.radians(key.value) / 2) ** 2
        return Point(towards.frame, length(key.value) + slope * math.radians(towards.value - key.value))

    start, end = (Point(key.frame, length(key.value)) for key in (fov.start, fov.end))
    lens = Piece(start, handle(fov.start, fov.leaving), handle(fov.end, fov.arriving), end)
    if fov.frames < 4 * SMALLEST_GAP or all(
        math.isclose(lens.at(share).value, length(fov.at(share).value), rel_tol=tolerance)
        for share in _PROBES
    ):
        yield lens
    else:
        for half in fov.split(fov.at(0.5).frame):
            yield from lens_pieces(half, sensor_height, tolerance)
