"""F-curves as the keys of a Keyrail track.

Blender has a curve for each component. A track's components share their keys and weights, so each curve is
cut where any other has a key.
"""

from collections.abc import Sequence
from enum import Enum

from .curves import Curve, Piece, piece_of
from .keyrail.transport import Json

DEFAULT_WEIGHT = 1 / 3


class NeedsBaking(Exception):
    """Keys cannot describe this motion. The message names the cause."""


class Lines(Enum):
    """How to write a straight piece. A track's `linear` slerps quaternions, and Blender's does not."""

    AS_LINEAR = "linear"
    AS_BEZIER = "bezier"


def plain(numbers: Sequence[float]) -> object:
    """A value as a document holds it: a number if it has one component, or else a list."""
    return numbers[0] if len(numbers) == 1 else list(numbers)


def track_keys(curves: list[Curve], tolerance: float, lines: Lines = Lines.AS_LINEAR) -> list[Json]:
    """Keys for a track whose interpolation is `bezier`."""
    frames_by_curve = [[key.at.frame for key in curve] for curve in curves]
    frames = sorted({frame for own in frames_by_curve if len(own) > 1 for frame in own}) or [0]
    keys: list[Json] = [{"frame": frames[0], "value": plain([curve[0].at.value for curve in curves])}]
    for first, last in zip(frames, frames[1:]):
        parts = [piece_of(curve, own, first, last) for curve, own in zip(curves, frames_by_curve)]
        pieces = [piece for piece, _ in parts]
        arrival = {"frame": last, "value": plain([piece.end.value for piece in pieces])}
        # A constant piece jumps at its end to the key there.
        landing = [
            curve[own.index(last)].at.value if kind == "CONSTANT" and last in own else piece.end.value
            for curve, own, (piece, kind) in zip(curves, frames_by_curve, parts)
        ]
        kinds = {kind for _, kind in parts}
        if kinds == {"CONSTANT"}:
            keys[-1]["interpolation"] = "step"
            arrival["value"] = plain(landing)
        elif "BEZIER" not in kinds and lines is Lines.AS_LINEAR:
            keys[-1]["interpolation"] = "linear"
        else:
            _add_handles(keys[-1], arrival, parts, tolerance)
        keys.append(arrival)
        if arrival["value"] != plain(landing):
            keys.append({"frame": last, "value": plain(landing), "cut": True})
    return keys


def _add_handles(departure: Json, arrival: Json, parts: list[tuple[Piece, str]], tolerance: float) -> None:
    curved = [piece for piece, kind in parts if kind == "BEZIER" and piece.extent > 0]
    out_weight = _shared_weight(
        [((p.leaving.frame - p.start.frame) / p.frames, p) for p in curved], tolerance
    )
    in_weight = _shared_weight([((p.end.frame - p.arriving.frame) / p.frames, p) for p in curved], tolerance)
    outs, ins = [], []
    for piece, kind in parts:
        rise = piece.end.value - piece.start.value
        # Handles of any length keep a straight piece straight, if they lie along it.
        outs.append(piece.leaving.value - piece.start.value if kind == "BEZIER" else rise * out_weight)
        ins.append(piece.arriving.value - piece.end.value if kind == "BEZIER" else -rise * in_weight)
    departure["out_handle"], arrival["in_handle"] = plain(outs), plain(ins)
    if out_weight != DEFAULT_WEIGHT:
        departure["out_weight"] = out_weight
    if in_weight != DEFAULT_WEIGHT:
        arrival["in_weight"] = in_weight


def _shared_weight(weights: list[tuple[float, Piece]], tolerance: float) -> float:
    """One weight that fits every piece. Blender rounds handles to 32 bits, so equal weights differ a bit."""
    for candidate in [DEFAULT_WEIGHT, *(weight for weight, _ in weights)]:
        # Changing a weight by w changes the piece's value by at most about 3 * w * extent.
        if all(3 * abs(weight - candidate) * piece.extent <= tolerance / 2 for weight, piece in weights):
            return min(max(candidate, 0), 1)
    raise NeedsBaking("handles that differ in length between axes")
