class_name KeyrailCamera
extends Camera
# A camera that plays a Keyrail camera, and applies each change to it while the game runs.

signal loaded(revision)
signal failed(message)

# The prefix keeps these from hiding a game's own classes.
const KeyrailFollower = preload("follower.gd")
const KeyrailLens = preload("lens.gd")
const KeyrailPlayer = preload("player.gd")

const NARROWEST_FOV = KeyrailLens.NARROWEST_FOV
const WIDEST_FOV = KeyrailLens.WIDEST_FOV
const INTERPOLATION_OFF = "PHYSICS_INTERPOLATION_MODE_OFF"

export var url: String = "http://127.0.0.1:7420"
export var camera_id: String = ""
# If empty, the environment's KEYRAIL_TOKEN, which keeps it out of the scene's file.
export var token: String = ""
export var live: bool = true
export var playing: bool = true
export var speed: float = 1.0
export(float, EXP, 0.000001, 1.0, 0.000001) var tolerance: float = 0.0001

# In the document's seconds. The first load moves it to the start, unless it has been set.
var time: float = NAN
var start: float = 0.0
var end: float = 0.0

var _follower: KeyrailFollower
var _position: KeyrailPlayer
var _rotation: KeyrailPlayer
var _lens: KeyrailLens


func _init() -> void:
	# The node moves in _process(), so physics interpolation would make it lag and smear its cuts. The setting
	# exists from Godot 3.5 and 4.3 on, and its numbers differ between the two.
	if ClassDB.class_has_integer_constant("Node", INTERPOLATION_OFF):
		set("physics_interpolation_mode", ClassDB.class_get_integer_constant("Node", INTERPOLATION_OFF))


func _ready() -> void:
	if camera_id != "":
		follow(camera_id)


func _process(delta: float) -> void:
	if playing and _position != null:
		time += delta * speed
	# A signal's handler may call follow(), so keep a reference to this follower until its poll returns.
	var follower: KeyrailFollower = _follower
	if follower != null:
		follower.live = live
		follower.poll(delta)
	seek(time)


# Starts to follow a camera, with the current settings. The previous camera plays until the new one has loaded.
func follow(id: String) -> void:
	camera_id = id
	var secret: String = token if token != "" else OS.get_environment("KEYRAIL_TOKEN")
	_follower = KeyrailFollower.new(url, secret, id, tolerance)
	var mistake: String = _follower.mistake()
	if mistake != "":
		_follower = null
		_on_failed(mistake)
		return
	_follower.connect("fetched", self, "load_segments")
	_follower.connect("failed", self, "_on_failed")


# Plays a "segments" reply in Godot's space, such as one that was saved for a game with no server.
func load_segments(segments: Dictionary) -> void:
	_position = KeyrailPlayer.new(segments, "position")
	_rotation = KeyrailPlayer.new(segments, "rotation")
	if _lens != null:
		_lens.release(self)
	_lens = KeyrailLens.new(segments)
	start = _position.start
	end = _position.end
	keep_aspect = KEEP_HEIGHT
	near = segments["near"]
	far = segments["far"]
	seek(start if is_nan(time) else time)
	emit_signal("loaded", int(segments["revision"]))


# Shows a time at once. The pose is relative to the node's parent.
func seek(seconds: float) -> void:
	time = seconds
	if _position == null:
		return
	var p: Array = _position.at(time)
	var q: Array = _rotation.at(time)
	transform = Transform(Basis(Quat(q[0], q[1], q[2], q[3])), Vector3(p[0], p[1], p[2]))
	_lens.apply(self, time)


# "focus_distance" or "f_stop" at the current time, for a game's own depth of field. NAN if the camera lacks it.
func lens_value(channel: String) -> float:
	return _lens.value_at(channel, time) if _lens != null else NAN


func _on_failed(message: String) -> void:
	push_warning("Keyrail: " + message)
	emit_signal("failed", message)
