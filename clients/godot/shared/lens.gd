# Plays the lens channels of a "segments" reply on a camera node.
# Runs unchanged in Godot 3 and 4.

const KeyrailPlayer = preload("player.gd")

const CHANNELS = ["fov", "shift", "ortho_height", "focus_distance", "f_stop"]
# What Godot's projection allows, in degrees.
const NARROWEST_FOV = 1.0
const WIDEST_FOV = 179.0
# Godot 4's physical camera always measures its focal length against a sensor of this height, in millimetres.
const PHYSICAL_SENSOR_HEIGHT = 24.0

var _players: Dictionary = {}
var _aspect: float


func _init(segments: Dictionary):
	_aspect = segments["aspect"]
	for channel in CHANNELS:
		if segments.has(channel):
			_players[channel] = KeyrailPlayer.new(segments, channel)


# A channel that has one component, or NAN if the camera lacks it.
func value_at(channel: String, time: float) -> float:
	return _players[channel].at(time)[0] if _players.has(channel) else NAN


func apply(camera, time: float) -> void:
	var fov: float = clamp(value_at("fov", time), NARROWEST_FOV, WIDEST_FOV)
	var half_height: float = tan(fov * PI / 360.0) # At a distance of 1.
	_apply_focus(camera, time, half_height)
	camera.fov = fov

	# In frame heights, which like the field of view do not depend on the window's shape.
	var shift: Vector2 = Vector2.ZERO
	if _players.has("shift"):
		var parts: Array = _players["shift"].at(time)
		shift = Vector2(parts[0] * _aspect, parts[1])

	if _players.has("ortho_height"):
		var height: float = value_at("ortho_height", time)
		camera.set_orthogonal(height, camera.near, camera.far)
		if _players.has("shift"):
			camera.h_offset = shift.x * height
			camera.v_offset = shift.y * height
	elif _players.has("shift"):
		var near_height: float = 2.0 * camera.near * half_height
		camera.set_frustum(near_height, shift * near_height, camera.near, camera.far)


# Undoes what apply() did beyond the field of view, before another lens takes over.
func release(camera) -> void:
	if _players.has("ortho_height") and _players.has("shift"):
		camera.h_offset = 0.0
		camera.v_offset = 0.0
	if _players.has("ortho_height") or _players.has("shift"):
		camera.set_perspective(camera.fov, camera.near, camera.far)


# Only Godot 4 has physical camera attributes, and only if the game gave the node some.
func _apply_focus(camera, time: float, half_height: float) -> void:
	var physical = camera.get("attributes")
	if physical == null or not physical.is_class("CameraAttributesPhysical"):
		return
	# Each change to the attributes copies their lens and clip planes to the node, so these must agree with it.
	var planes: Array = [camera.near, camera.far]
	physical.frustum_near = planes[0]
	physical.frustum_far = planes[1]
	physical.frustum_focal_length = PHYSICAL_SENSOR_HEIGHT / 2.0 / half_height
	if _players.has("focus_distance"):
		physical.frustum_focus_distance = value_at("focus_distance", time)
	if _players.has("f_stop"):
		physical.exposure_aperture = value_at("f_stop", time)
