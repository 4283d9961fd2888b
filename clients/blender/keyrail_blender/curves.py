"""F-curves as plain data, and the pieces between their keys."""

from __future__ import annotations

import bisect
from dataclasses import dataclass
from typing import NamedTuple

# Blender merges keys that are within 0.01 of a frame, so keep them at least this many frames apart.
SMALLEST_GAP = 0.02
_BISECTIONS = 60


def snapped(frame: float) -> float:
    """Removes rounding error, so that frame 23.9999999 becomes 24."""
    return round(frame, 6)


class Point(NamedTuple):
    frame: float
    value: float

    def towards(self, other: Point, share: float) -> Point:
        return Point(
            self.frame + (other.frame - self.frame) * share, self.value + (other.value - self.value) * share
        )


@dataclass
class Key:
    at: Point
    left: Point
    right: Point
    interpolation: str = "BEZIER"  # Of the piece that leaves it: BEZIER, LINEAR or CONSTANT.

    @classmethod
    def bare(cls, at: Point, interpolation: str = "BEZIER") -> Key:
        return cls(at, at, at, interpolation)


# In order of frame, and never empty. A curve of one key is a constant.
Curve = list[Key]


class Piece(NamedTuple):
    """A cubic Bézier in frame and value, along which the frame never decreases."""

    start: Point
    leaving: Point
    arriving: Point
    end: Point

    @classmethod
    def straight(cls, start: Point, end: Point) -> Piece:
        return cls(start, start.towards(end, 1 / 3), start.towards(end, 2 / 3), end)

    @property
    def frames(self) -> float:
        return self.end.frame - self.start.frame

    @property
    def extent(self) -> float:
        """An upper bound on the difference between its highest and lowest value."""
        return max(point.value for point in self) - min(point.value for point in self)

    def at(self, parameter: float) -> Point:
        return self._split_at_parameter(parameter)[0].end

    def split(self, frame: float) -> tuple[Piece, Piece]:
        low, high = 0.0, 1.0
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            halves = self._split_at_parameter(middle)
            low, high = (middle, high) if halves[0].end.frame < frame else (low, middle)
        joint = Point(frame, halves[0].end.value)
        return halves[0]._replace(end=joint), halves[1]._replace(start=joint)

    def between(self, first: float, last: float) -> Piece:
        piece = self.split(first)[1] if first > self.start.frame else self
        return piece.split(last)[0] if last < self.end.frame else piece

    def _split_at_parameter(self, s: float) -> tuple[Piece, Piece]:
        """De Casteljau's construction."""
        a, b, c = (self[n].towards(self[n + 1], s) for n in range(3))
        d, e = a.towards(b, s), b.towards(c, s)
        joint = d.towards(e, s)
        return Piece(self.start, a, d, joint), Piece(joint, e, c, self.end)


def piece_of(curve: Curve, frames: list[float], first: float, last: float) -> tuple[Piece, str]:
    """The curve between two frames with no key between them, and its interpolation there.

    `frames` are those of its keys.
    """
    index = bisect.bisect_right(frames, first) - 1
    key = curve[max(index, 0)]
    if index < 0 or key is curve[-1] or key.interpolation == "CONSTANT":
        return Piece.straight(Point(first, key.at.value), Point(last, key.at.value)), "CONSTANT"
    following = curve[index + 1]
    if key.interpolation == "LINEAR":
        whole = Piece.straight(key.at, following.at)
    else:
        span = following.at.frame - key.at.frame
        leaving, arriving = _within(key.at, key.right, span), _within(following.at, following.left, span)
        whole = Piece(key.at, leaving, arriving, following.at)
    return whole.between(first, last), key.interpolation


def _within(key: Point, handle: Point, span: float) -> Point:
    """Blender shortens a handle that reaches past the next key."""
    reach = abs(handle.frame - key.frame)
    return key.towards(handle, span / reach) if reach > span else handle
