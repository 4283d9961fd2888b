# Fetches a camera's segments, and again whenever the server says that it has changed.
# Written in what Godot 3 and 4 have in common.

signal fetched(segments)
signal failed(message)

const KeyrailJson = preload("json.gd")
const KeyrailRequest = preload("request.gd")

const ID_PATTERN = "^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$"
const STATUS_OK = 200
const FIRST_SERVER_ERROR = 500
const FETCH_TIMEOUT = 30.0
const STREAM_TIMEOUT = 45.0 # Three of the server's heartbeats.
const RETRY_SECONDS = 1.0

var live: bool = true

var _url: String
var _id: String
var _path: String
var _fetch: KeyrailRequest
var _stream: KeyrailRequest
var _fetch_pause: float = 0.0
var _stream_pause: float = 0.0
var _unread: String = ""
var _is_subscribed: bool = false
var _is_stale: bool = true
var _may_retry_quietly: bool = false
var _latest_failure: String = ""


func _init(url: String, token: String, id: String, tolerance: float):
	_url = url
	_id = id
	_path = "/v1/cameras/%s/segments?space=godot&tolerance=%.12f" % [id, tolerance]
	_fetch = KeyrailRequest.new(url, token, FETCH_TIMEOUT)
	_stream = KeyrailRequest.new(url, token, STREAM_TIMEOUT)


# What is wrong with the settings, or "". Poll only if nothing is.
func mistake() -> String:
	var pattern: RegEx = RegEx.new()
	pattern.compile(ID_PATTERN)
	if pattern.search(_id) == null:
		return "'%s' is not a camera's id. Use letters, digits, '.', '_' and '-'." % _id
	if not _fetch.has_valid_url():
		return "The server's URL must look like http://127.0.0.1:7420."
	return ""


func poll(delta: float) -> void:
	if live:
		_poll_stream(delta)
	elif _stream.is_busy():
		_stream.close()
	_poll_fetch(delta)


func _poll_stream(delta: float) -> void:
	if not _stream.is_busy():
		_stream_pause -= delta
		if _stream_pause > 0.0:
			return
		_stream_pause = RETRY_SECONDS
		_is_subscribed = false
		_unread = ""
		_stream.begin("/v1/events?prefix=" + _id)
	_stream.poll(delta)
	if _stream.status == STATUS_OK:
		_read_events(_stream.take_text())
	elif not _stream.is_busy():
		_report(_stream)


func _read_events(text: String) -> void:
	_unread += text
	var whole: int = _unread.rfind("\n") + 1
	for line in _unread.left(whole).split("\n", false):
		if line.begins_with("id:"):
			_reach(line.trim_prefix("id:").strip_edges().to_int())
		elif line.begins_with("data:"):
			var event: Dictionary = KeyrailJson.decode(line.trim_prefix("data:"))
			var is_ours: bool = event.get("collection", "") == "cameras" and event.get("id", "") == _id
			_is_stale = _is_stale or is_ours or event.get("change", "") == "reload"
	_unread = _unread.substr(whole, _unread.length() - whole)


func _reach(sequence: int) -> void:
	if sequence > _fetch.sequence:
		_fetch.sequence = sequence
	if not _is_subscribed:
		# Fetching afresh covers whatever happened while there was no stream, so it need not be resumed.
		_is_subscribed = true
		_is_stale = true
		_fetch_pause = 0.0


# One fetch runs at a time, so a burst of changes costs at most one more.
func _poll_fetch(delta: float) -> void:
	if not _fetch.is_busy():
		_fetch_pause -= delta
		if not _is_stale or _fetch_pause > 0.0:
			return
		_is_stale = false
		# The server closes a connection that has been idle, which shows only when it is used again.
		_may_retry_quietly = _fetch.state == KeyrailRequest.State.DONE
		_fetch.begin(_path)
	_fetch.poll(delta)
	if not _fetch.is_busy():
		_finish_fetch()


func _finish_fetch() -> void:
	var is_lost: bool = _fetch.state == KeyrailRequest.State.FAILED
	if is_lost and _may_retry_quietly:
		_is_stale = true
	elif is_lost or _fetch.status != STATUS_OK:
		if is_lost or _fetch.status >= FIRST_SERVER_ERROR:
			_is_stale = true
			_fetch_pause = RETRY_SECONDS
		_report(_fetch)
	else:
		var segments: Dictionary = KeyrailJson.decode(_fetch.take_text())
		if segments.has("position"):
			_latest_failure = ""
			emit_signal("fetched", segments)
		else:
			_report(_fetch)


# A failure that repeats is told once.
func _report(request: KeyrailRequest) -> void:
	var message: String = "No reply from %s. Check the URL and that the server runs." % _url
	if request.state == KeyrailRequest.State.DONE:
		var foreign: String = "The reply (%d) is not Keyrail's. Check the URL and any proxy." % request.status
		message = KeyrailJson.decode(request.take_text()).get("detail", foreign)
	if message != _latest_failure:
		_latest_failure = message
		emit_signal("failed", message)
