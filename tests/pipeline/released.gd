extends SceneTree
# Plays each reply on a camera node.


func _initialize() -> void:
	var file := File.new()
	file.open("res://job.json", File.READ)
	var job: Dictionary = parse_json(file.get_as_text())
	var camera := KeyrailCamera.new()
	for segments in job["segments"]:
		camera.load_segments(segments)
		var poses := []
		for time in job["times"]:
			camera.seek(time)
			var p: Vector3 = camera.transform.origin
			var q := Quat(camera.transform.basis)
			poses.append([p.x, p.y, p.z, q.x, q.y, q.z, q.w, camera.fov])
		print("REPORT ", to_json(["poses", poses]))
