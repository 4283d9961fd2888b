extends SceneTree
# In Godot: follows the camera, and reports the node's pose on every frame each time that it loads.

var camera := KeyrailCamera.new()
var times: Array


func _initialize() -> void:
	var file := File.new()
	file.open("res://job.json", File.READ)
	var job: Dictionary = parse_json(file.get_as_text())
	times = job["times"]
	camera.url = job["url"]
	camera.camera_id = "shot"
	camera.connect("loaded", self, "on_loaded")
	root.add_child(camera)


func on_loaded(revision: int) -> void:
	var poses := []
	for time in times:
		camera.seek(time)
		var world: Transform = camera.global_transform
		var matrix := []
		for column in [world.basis.x, world.basis.y, world.basis.z, world.origin]:
			matrix += [column.x, column.y, column.z, 0]
		matrix[15] = 1
		poses.append({"matrix": matrix, "fov": camera.fov})
	print("REPORT ", to_json(["revision %d" % revision, poses]))
