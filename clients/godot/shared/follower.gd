# Fetches a camera's segments, and again whenever the server says that it has changed.
# Runs unchanged in Godot 3 and 4.

signal fetched(segments)
signal failed(message)

const KeyrailEvents = preload("events.gd")
const KeyrailRequest = preload("request.gd")
const KeyrailVersion = preload("version.gd")

const ID_PATTERN = "^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$"
const STATUS_OK = 200
const FIRST_SERVER_ERROR = 500
const FETCH_TIMEOUT = 30.0
const RETRY_SECONDS = 1.0
const STREAMS_META = "keyrail_event_streams"

var live: bool = true

var _url: String
var _token: String
var _id: String
var _path: String
var _fetch: KeyrailRequest
var _events: KeyrailEvents
var _fetch_pause: float = 0.0
var _seen_changes: int = 0
var _seen_failures: int = 0
var _is_stale: bool = true
var _may_retry_quietly: bool = false
var _latest_failure: String = ""


func _init(url: String, token: String, id: String, tolerance: float):
	_url = url
	_token = token
	_id = id
	_path = "/v1/cameras/%s/segments?space=godot&tolerance=%.12f" % [id, tolerance]
	_fetch = KeyrailRequest.new(url, token, FETCH_TIMEOUT)


# What is wrong with the settings, or "" if they are valid. Call poll() only if they are.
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
		_poll_events(delta)
	else:
		_events = null
		_fetch.sequence = 0
	_poll_fetch(delta)


func _poll_events(delta: float) -> void:
	if _events == null:
		_events = _shared_events()
		_seen_changes = -1
		_seen_failures = _events.failure_count
	_events.poll(delta)
	_fetch.sequence = _events.sequence
	if _seen_changes != _events.change_count(_id):
		_seen_changes = _events.change_count(_id)
		_is_stale = true
		_fetch_pause = 0.0
	if _seen_failures != _events.failure_count:
		_seen_failures = _events.failure_count
		_report(_events.failure)


# All followers of one server share a stream, because a browser opens only six connections to a host. The stream
# closes with its last follower. A web export cannot close a request, so there it is kept for later followers.
func _shared_events() -> KeyrailEvents:
	var loop: MainLoop = Engine.get_main_loop()
	if not loop.has_meta(STREAMS_META):
		loop.set_meta(STREAMS_META, {})
	var streams: Dictionary = loop.get_meta(STREAMS_META)
	var key: String = _url.strip_edges().trim_suffix("/") + " " + _token
	var events = streams.get(key)
	if events is WeakRef:
		events = events.get_ref()
	if events == null:
		events = KeyrailEvents.new(_url, _token)
		streams[key] = events
		if not KeyrailVersion.is_web():
			streams[key] = weakref(events)
	return events


# One fetch runs at a time, so a burst of changes costs at most one more.
func _poll_fetch(delta: float) -> void:
	if not _fetch.is_busy():
		_fetch_pause -= delta
		if not _is_stale or _fetch_pause > 0.0:
			return
		_is_stale = false
		# The server closes idle connections, and that shows only when one is used again. It is not worth a report.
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
		_report(_fetch.take_failure())
	else:
		var segments: Dictionary = KeyrailVersion.decode(_fetch.take_text())
		if segments.has("position"):
			_latest_failure = ""
			emit_signal("fetched", segments)
		else:
			_report(_fetch.take_failure())


# A failure that repeats is reported once.
func _report(message: String) -> void:
	if message != _latest_failure:
		_latest_failure = message
		emit_signal("failed", message)
