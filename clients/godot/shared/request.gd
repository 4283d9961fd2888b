# GET requests on one connection, advanced a frame at a time so that the game never waits.
# Runs unchanged in Godot 3 and 4.

const KeyrailVersion = preload("version.gd")

const URL_PATTERN = "^(https?://)([^/:@?#]+)(?::([0-9]{1,5}))?(/[^?#]*)?$"
const HTTP_PORT = 80
const HTTPS_PORT = 443

enum State { IDLE, CONNECTING, WAITING, READING, DONE, FAILED }

var state: int = State.IDLE
var status: int = 0 # The reply's HTTP status, or 0 until its headers arrive.
var sequence: int = 0 # The latest event's id. A replica waits for it before it answers.

var _http: HTTPClient = HTTPClient.new()
var _url: RegExMatch
var _headers: Array = []
var _timeout: float
var _target: String
var _silence: float = 0.0
var _pieces: Array = []
var _ends_by_disconnecting: bool = false


# `timeout` is the seconds of silence after which a request has failed.
func _init(url: String, token: String, timeout: float):
	var pattern: RegEx = RegEx.new()
	pattern.compile(URL_PATTERN)
	_url = pattern.search(url.strip_edges())
	_timeout = timeout
	if token.strip_edges() != "":
		_headers.append("Authorization: Bearer " + token.strip_edges())


func has_valid_url() -> bool:
	return _url != null


func is_busy() -> bool:
	return state == State.CONNECTING or state == State.WAITING or state == State.READING


func begin(path: String) -> void:
	_target = _url.get_string(4).trim_suffix("/") + path
	_pieces = []
	_silence = 0.0
	status = 0
	if state != State.DONE or _http.get_status() != HTTPClient.STATUS_CONNECTED:
		_open()
	state = State.CONNECTING


func close() -> void:
	_http.close()
	state = State.IDLE


func poll(delta: float) -> void:
	if not is_busy():
		return
	_silence += delta
	while is_busy() and _advance():
		_silence = 0.0
	if is_busy() and _silence > _timeout:
		_fail()


# The body that has come since the last call.
func take_text() -> String:
	if _pieces.size() == 0:
		return ""
	var bytes = _pieces.pop_front()
	for piece in _pieces:
		bytes.append_array(piece)
	_pieces = []
	return bytes.get_string_from_utf8()


# Why the finished request did not give what was asked for. Consumes the body.
func take_failure() -> String:
	if state != State.DONE:
		return "No reply from %s. Check the URL and that the server runs." % _url.get_string()
	var foreign: String = "The reply (%d) is not Keyrail's. Check the URL and any proxy." % status
	return KeyrailVersion.decode(take_text()).get("detail", foreign)


func _open() -> void:
	var scheme: String = _url.get_string(1)
	var port: int = HTTPS_PORT if scheme == "https://" else HTTP_PORT
	if _url.get_string(3) != "":
		port = _url.get_string(3).to_int()
	# A client that was cut off in the middle of a chunk would keep that part, so make a new one.
	_http = HTTPClient.new()
	# Both versions use TLS if the host starts with https://.
	_http.connect_to_host(scheme + _url.get_string(2), port)


# Takes one step, and returns whether it made progress.
func _advance() -> bool:
	if state == State.READING and _http.get_status() != HTTPClient.STATUS_BODY:
		_end_body()
		return true
	_http.poll()
	var link: int = _http.get_status()
	if link in [HTTPClient.STATUS_RESOLVING, HTTPClient.STATUS_CONNECTING, HTTPClient.STATUS_REQUESTING]:
		return false
	if state == State.CONNECTING and link == HTTPClient.STATUS_CONNECTED:
		state = State.WAITING
		if _http.request(HTTPClient.METHOD_GET, _target, _headers + ["Keyrail-Sequence: %d" % sequence]) != OK:
			_fail()
	elif state == State.WAITING and _http.has_response():
		status = _http.get_response_code()
		var has_length: bool = _http.get_response_body_length() >= 0 or _http.is_response_chunked()
		_ends_by_disconnecting = KeyrailVersion.is_web() or not has_length
		state = State.READING
	elif state == State.READING and link == HTTPClient.STATUS_BODY:
		var piece = _http.read_response_body_chunk()
		if piece.size() > 0:
			_pieces.append(piece)
		return piece.size() > 0 or _http.get_status() != link
	elif state == State.READING:
		_end_body()
	else:
		_fail()
	return true


# In a web export every body ends in STATUS_DISCONNECTED. Elsewhere only a body of unknown length does, as from
# some proxies, and any other body that ends so was cut short.
func _end_body() -> void:
	var link: int = _http.get_status()
	if link == HTTPClient.STATUS_CONNECTED or (link == HTTPClient.STATUS_DISCONNECTED and _ends_by_disconnecting):
		state = State.DONE
	else:
		_fail()


func _fail() -> void:
	_http.close()
	state = State.FAILED
