extends SceneTree
# In Godot 3: reports the pixel of each point at each time. One node plays all the cameras in turn.


func _initialize() -> void:
	var file := File.new()
	file.open("res://job.json", File.READ)
	var job: Dictionary = parse_json(file.get_as_text())
	var view := Viewport.new()
	var camera := KeyrailCamera.new()
	camera.url = job["url"]
	camera.live = false
	view.add_child(camera)
	root.add_child(view)
	for id in job["sizes"]:
		view.size = Vector2(job["sizes"][id][0], job["sizes"][id][1])
		camera.follow(id)
		yield(camera, "loaded")
		var pixels := []
		for time in job["times"]:
			camera.seek(time)
			pixels.append([])
			for point in job["points"]:
				var pixel := project(camera, Vector3(point[0], point[1], point[2]))
				pixels.back().append([pixel.x, pixel.y])
		print("REPORT ", to_json([id, pixels]))


# Godot 3's unproject_position() ignores the frustum mode that its renderer obeys, so that case is worked out
# here from the node's properties. The tests in Godot 4 use the engine's own projection throughout.
func project(camera: Camera, point: Vector3) -> Vector2:
	if camera.projection != Camera.PROJECTION_FRUSTUM:
		return camera.unproject_position(point)
	var eye: Vector3 = camera.get_camera_transform().xform_inv(point)
	var heights: Vector2 = (Vector2(eye.x, eye.y) * camera.near / -eye.z - camera.frustum_offset) / camera.size
	var size: Vector2 = camera.get_viewport().size
	return size / 2 + Vector2(heights.x, -heights.y) * size.y
