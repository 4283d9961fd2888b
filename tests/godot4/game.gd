extends Node
# Plays the job's cases, then runs cameras and reports all that happens to them until it is ended.

const Player = preload("res://addons/keyrail/player.gd")


func _ready() -> void:
	var job: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://job.json"))
	report("version", {"text": Engine.get_version_info()["string"]})
	for segments in job["segments"]:
		report("played", play(segments, job["times"]))
	for label in job["cameras"]:
		var camera := KeyrailCamera.new()
		for setting in job["cameras"][label]:
			camera.set(setting, job["cameras"][label][setting])
		camera.loaded.connect(on_loaded.bind(label, camera))
		camera.failed.connect(func(message): report(label, {"failure": message}))
		add_child(camera)
	var example: Node = load("res://example.gd").new()
	add_child(example)
	example.get_child(0).loaded.connect(on_loaded.bind("example", example.get_child(0)))
	switch_cameras(job["switching"])


func play(segments: Dictionary, times: Array) -> Dictionary:
	var played := {}
	for channel in ["value", "position", "rotation", "fov"]:
		if segments.has(channel):
			played[channel] = times.map(Player.new(segments, channel).at)
	return played


# Makes a node for each id in turn, as a game does that changes scenes.
func switch_cameras(settings: Dictionary) -> void:
	for id in settings["ids"]:
		var camera := KeyrailCamera.new()
		camera.url = settings["url"]
		camera.token = settings["token"]
		camera.camera_id = id
		add_child(camera)
		await camera.loaded
		camera.queue_free()
		await get_tree().create_timer(0.1).timeout
	report("switched", {})


func on_loaded(revision: int, label: String, camera: KeyrailCamera) -> void:
	var origin := camera.global_position
	report(label, {
		"revision": revision,
		"position": [origin.x, origin.y, origin.z],
		"fov": camera.fov,
		"is_interpolated": camera.is_physics_interpolated(),
	})


func report(label: String, value: Dictionary) -> void:
	print("REPORT ", JSON.stringify([label, value], "", false, true))
