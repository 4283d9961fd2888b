# Plays one channel of a "segments" reply at any time, with no server.
# Runs unchanged in Godot 3 and 4. Values are arrays of floats, which have 64 bits, because
# Godot 3's vectors and its max() have only 32.

const ROUNDING = 4.5e-16 # Twice the spacing of floats near 1.

var start: float
var end: float

var _times: Array
var _points: Array
var _before: String
var _after: String
var _is_rotation: bool


# The channel is "value" for a track, and for a camera "position", "rotation", "fov" or another lens channel.
func _init(segments: Dictionary, channel: String):
	_times = segments[channel]["time"]
	_points = segments[channel]["points"]
	_before = segments["before"]
	_after = segments["after"]
	_is_rotation = channel == "rotation" or segments.get("kind", "") == "rotation"
	start = _times.front()
	end = _times.back()


# The components at a time in seconds. A rotation is a unit quaternion: x, y, z, w.
func at(time: float) -> Array:
	if time >= start and time <= end:
		return _inside(time)
	var mode: String = _before if time < start else _after
	if mode == "hold" or start == end:
		return _inside(time)
	if mode == "linear":
		return _extrapolated(time)

	var period: float = end - start
	var phase: float = fposmod(time - start, period)
	# A time that is meant to fall on the seam must not miss it by a rounding error.
	var rounding: float = ROUNDING * (abs(time) if abs(time) > abs(start) else abs(start))
	if phase <= rounding or period - phase <= rounding:
		phase = 0.0
	var laps: float = round((time - start - phase) / period)
	if mode == "ping-pong" and fmod(laps, 2.0) != 0.0:
		return _inside(end - phase)
	var value: Array = _inside(start + phase)
	if mode != "loop-offset":
		return value
	var first: Array = _normalised(_control(0, 0))
	if _is_rotation:
		return _turned(value, _rotation_vector(_product(_inside(end), _inverse(first))), laps)
	return _plus(value, _plus(_inside(end), first, -1.0), laps)


func _inside(time: float) -> Array:
	if time >= end:
		return _normalised(_control(_points.size() - 1, 3))
	if time < start:
		return _normalised(_control(0, 0))
	var segment: int = _times.bsearch(time, false) - 1
	var u: float = (time - _times[segment]) / (_times[segment + 1] - _times[segment])
	var v: float = 1.0 - u
	var value: Array = _scaled(_control(segment, 0), v * v * v)
	value = _plus(value, _control(segment, 1), 3.0 * u * v * v)
	value = _plus(value, _control(segment, 2), 3.0 * u * u * v)
	return _normalised(_plus(value, _control(segment, 3), u * u * u))


# Continues at the velocity of the nearer end. If that end is a jump, its segment has no duration and no velocity.
func _extrapolated(time: float) -> Array:
	var is_early: bool = time < start
	var segment: int = 0 if is_early else _points.size() - 1
	var duration: float = _times[segment + 1] - _times[segment]
	if duration == 0.0:
		return _inside(time)
	var edge: Array = _control(segment, 0 if is_early else 3)
	var outwards: Array = _plus(edge, _control(segment, 1 if is_early else 2), -1.0)
	var amount: float = 3.0 * (start - time if is_early else time - end) / duration
	if not _is_rotation:
		return _plus(edge, outwards, amount)
	# A quaternion q that changes by dq turns by twice the vector part of dq / q.
	var half_turn: Array = _product(outwards, _inverse(edge))
	return _turned(_normalised(edge), [half_turn[0], half_turn[1], half_turn[2]], 2.0 * amount)


func _control(segment: int, index: int) -> Array:
	var point = _points[segment][index]
	return point if point is Array else [point]


# A rotation scaled to unit length, or a copy of any other value.
func _normalised(value: Array) -> Array:
	if not _is_rotation:
		return value.duplicate()
	var length: float = _length(value)
	return _scaled(value, 1.0 / length) if length > 0.0 else [0.0, 0.0, 0.0, 1.0]


static func _scaled(a: Array, factor: float) -> Array:
	var result: Array = []
	for x in a:
		result.append(x * factor)
	return result


static func _plus(a: Array, b: Array, factor: float) -> Array:
	var result: Array = []
	for i in range(a.size()):
		result.append(a[i] + b[i] * factor)
	return result


static func _length(a: Array) -> float:
	var sum: float = 0.0
	for x in a:
		sum += x * x
	return sqrt(sum)


# Godot's quaternion type is not used, because its name differs between versions and it has only 32 bits.
static func _product(a: Array, b: Array) -> Array:
	return [
		a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
		a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0],
		a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3],
		a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
	]


static func _inverse(q: Array) -> Array:
	return _scaled([-q[0], -q[1], -q[2], q[3]], 1.0 / pow(_length(q), 2.0))


# The axis times the angle, the short way.
static func _rotation_vector(q: Array) -> Array:
	var axis: Array = [q[0], q[1], q[2]]
	var sine: float = _length(axis)
	if sine == 0.0:
		return axis
	return _scaled(axis, (-2.0 if q[3] < 0.0 else 2.0) * atan2(sine, abs(q[3])) / sine)


# Rotates q about the world's axes by the rotation vector `turn`, multiplied by `times`.
static func _turned(q: Array, turn: Array, times: float) -> Array:
	var angle: float = _length(turn)
	if angle == 0.0:
		return q
	var half: float = angle * times / 2.0
	return _product(_scaled(turn, sin(half) / angle) + [cos(half)], q)
