"""The server's segments as F-curves. Both are cubic Béziers, so only jumps and the lens take work."""

import bisect
import math
from collections.abc import Iterator

from .curves import SMALLEST_GAP, Curve, Key, Piece, Point, snapped
from .keyrail.transport import Json

_ROUNDING = 1e-9
# A piece must be this long to survive when a grid cell is cut from each of its ends.
_SHORTEST_PIECE = 3 * SMALLEST_GAP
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
    """Blender merges keys that are very close, so around a jump or a steep rise they snap to a fine grid.

    Every whole frame lies on the grid, so the curve is right on each frame.
    """
    first = pieces[0].start
    if all(_is_same(point.value, first.value) for piece in pieces for point in piece):
        return [Key.bare(first)]
    starts = [piece.start.frame for piece in pieces]
    keys: dict[float, Key] = {}

    def key_at(frame: float) -> Key:
        return keys.setdefault(frame, Key.bare(Point(frame, _value_at(pieces, starts, frame))))

    cells = _crowded_cells(pieces)
    for cell, interpolation in cells.items():
        key_at(_edge(cell)).interpolation = interpolation
        key_at(_edge(cell + 1))
    for piece in pieces:
        if piece.frames >= _SHORTEST_PIECE:
            after, before = _cell_after(piece.start.frame), _cell_before(piece.end.frame)
            part = piece.between(
                _edge(after + 1) if after in cells else piece.start.frame,
                _edge(before) if before in cells else piece.end.frame,
            )
            key_at(part.start.frame).right, key_at(part.end.frame).left = part.leaving, part.arriving
    return _with_steps([keys[frame] for frame in sorted(keys)])


def _cell_after(frame: float) -> int:
    return math.floor(snapped(frame / SMALLEST_GAP))


def _cell_before(frame: float) -> int:
    return math.ceil(snapped(frame / SMALLEST_GAP)) - 1


def _edge(cell: int) -> float:
    return snapped(cell * SMALLEST_GAP)


def _crowded_cells(pieces: list[Piece]) -> dict[int, str]:
    """The cells that hold a short piece or a jump, and how to cross each."""
    cells = {
        cell: "LINEAR"
        for piece in pieces
        if piece.frames < _SHORTEST_PIECE
        for cell in range(_cell_after(piece.start.frame), _cell_before(piece.end.frame) + 1)
    }
    for piece, following in zip(pieces, pieces[1:]):
        if not _is_same(piece.end.value, following.start.value):
            cells[_cell_before(piece.end.frame)] = "CONSTANT"
    return cells


def _value_at(pieces: list[Piece], starts: list[float], frame: float) -> float:
    if frame >= pieces[-1].end.frame:
        return pieces[-1].end.value
    piece = pieces[max(bisect.bisect_right(starts, frame) - 1, 0)]
    return piece.between(frame, piece.end.frame).start.value


def _with_steps(curve: Curve) -> Curve:
    """A level piece and the jump that ends it become one constant key."""
    kept = curve[:1]
    for key in curve[1:]:
        level = (kept[-1].at, kept[-1].right, key.left)
        if key.interpolation == "CONSTANT" and all(_is_same(point.value, key.at.value) for point in level):
            kept[-1].interpolation = "CONSTANT"
        else:
            kept.append(key)
    return kept


def _is_same(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING)


def lens_pieces(fov: Piece, sensor_height: float, tolerance: float) -> Iterator[Piece]:
    """A piece of vertical field of view as pieces of focal length, within a relative tolerance."""

    def length(degrees: float) -> float:
        return sensor_height / 2 / math.tan(math.radians(degrees) / 2)

    def handle(key: Point, towards: Point) -> Point:
        slope = -sensor_height / 4 / math.sin(math.radians(key.value) / 2) ** 2
        return Point(towards.frame, length(key.value) + slope * math.radians(towards.value - key.value))

    start, end = (Point(key.frame, length(key.value)) for key in (fov.start, fov.end))
    lens = Piece(start, handle(fov.start, fov.leaving), handle(fov.end, fov.arriving), end)
    if fov.frames < SMALLEST_GAP or all(
        math.isclose(lens.at(share).value, length(fov.at(share).value), rel_tol=tolerance)
        for share in _PROBES
    ):
        yield lens
    else:
        for half in fov.split(fov.at(0.5).frame):
            yield from lens_pieces(half, sensor_height, tolerance)
