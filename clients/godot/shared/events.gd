# The server's event stream, which counts the changes to each camera that is followed.
# Runs unchanged in Godot 3 and 4.

const KeyrailRequest = preload("request.gd")
const KeyrailVersion = preload("version.gd")

const STATUS_OK = 200
const TIMEOUT_SECONDS = 45.0 # Three of the server's heartbeats.
const RETRY_SECONDS = 1.0

var sequence: int = 0 # The latest event's id.
var failure: String = "" # Why the latest attempt to connect failed.
var failure_count: int = 0

var _request: KeyrailRequest
var _pause: float = 0.0
var _polled_frame: int = -1
var _unread: String = ""
var _is_subscribed: bool = false
var _reload_count: int = 0
var _change_counts: Dictionary = {} # By camera id.


func _init(url: String, token: String):
	_request = KeyrailRequest.new(url, token, TIMEOUT_SECONDS)


# A number that rises whenever the camera may have changed. Counting starts at the first call.
func change_count(id: String) -> int:
	if not _change_counts.has(id):
		_change_counts[id] = 0
	return _reload_count + _change_counts[id]


# Every follower calls this, and only the first call in each frame does anything.
func poll(delta: float) -> void:
	if _polled_frame == KeyrailVersion.frame_number():
		return
	_polled_frame = KeyrailVersion.frame_number()
	if not _request.is_busy():
		_pause -= delta
		if _pause > 0.0:
			return
		_pause = RETRY_SECONDS
		_is_subscribed = false
		_unread = ""
		_request.begin("/v1/events")
	_request.poll(delta)
	if _request.status == STATUS_OK:
		_read(_request.take_text())
	elif not _request.is_busy():
		failure = _request.take_failure()
		failure_count += 1


func _read(text: String) -> void:
	_unread += text
	var whole: int = _unread.rfind("\n") + 1
	for line in _unread.left(whole).split("\n", false):
		if line.begins_with("id:"):
			sequence = line.trim_prefix("id:").strip_edges().to_int()
			if not _is_subscribed:
				# The stream is not resumed. Fetching every camera again covers the changes that were missed.
				_is_subscribed = true
				_reload_count += 1
		elif line.begins_with("data:"):
			_count(KeyrailVersion.decode(line.trim_prefix("data:")))
	_unread = _unread.substr(whole, _unread.length() - whole)


func _count(event: Dictionary) -> void:
	if event.get("change", "") == "reload":
		_reload_count += 1
	elif event.get("collection", "") == "cameras" and _change_counts.has(event.get("id", "")):
		_change_counts[event["id"]] += 1
