extends SceneTree
# Plays the job's cases, then runs cameras and reports all that happens to them until it is ended.

const Player = preload("res://addons/keyrail/player.gd")


func _initialize() -> void:
	var file := File.new()
	file.open("res://job.json", File.READ)
	var job: Dictionary = parse_json(file.get_as_text())
	for segments in job["segments"]:
		report("played", play(segments, job["times"]))
	for name in job["cameras"]:
		var camera := KeyrailCamera.new()
		for setting in job["cameras"][name]:
			camera.set(setting, job["cameras"][name][setting])
		camera.connect("loaded", self, "on_loaded", [name, camera])
		camera.connect("failed", self, "on_failed", [name])
		root.add_child(camera)
	root.add_child(load("res://example.gd").new())
	yield(self, "idle_frame")
	root.get_camera().connect("loaded", self, "on_loaded", ["example", root.get_camera()])


func play(segments: Dictionary, times: Array) -> Dictionary:
	var played := {}
	for channel in ["value", "position", "rotation", "fov"]:
		if segments.has(channel):
			var player := Player.new(segments, channel)
			played[channel] = []
			for time in times:
				played[channel].append(exact(player.at(time)))
	return played


# Godot's JSON has only six decimals.
func exact(numbers: Array) -> Array:
	var texts := []
	for number in numbers:
		texts.append("%.14f" % number)
	return texts


func on_loaded(revision: int, name: String, camera: KeyrailCamera) -> void:
	var origin: Vector3 = camera.global_transform.origin
	var position := [origin.x, origin.y, origin.z]
	report(name, {"revision": revision, "time": camera.time, "position": position, "fov": camera.fov})


func on_failed(message: String, name: String) -> void:
	report(name, {"failure": message})


func report(name: String, value: Dictionary) -> void:
	print("REPORT ", to_json([name, value]))
