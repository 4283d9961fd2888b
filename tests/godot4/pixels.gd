extends Node
# Reports the pixel of each point at each time, the focus, and a recipe's result.
# One node plays all the cameras in turn.


func _ready() -> void:
	var job: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://job.json"))
	var view := SubViewport.new()
	view.render_target_update_mode = SubViewport.UPDATE_DISABLED
	var camera := KeyrailCamera.new()
	camera.url = job["url"]
	camera.live = false
	view.add_child(camera)
	add_child(view)
	for attributes in [null, CameraAttributesPhysical.new()]:
		camera.attributes = attributes
		for id in job["sizes"]:
			view.size = Vector2i(job["sizes"][id][0], job["sizes"][id][1])
			camera.follow(id)
			await camera.loaded
			report(id, job["times"].map(pixels_at.bind(camera, job["points"])))
	var physical: CameraAttributesPhysical = camera.attributes
	report("focus", [physical.frustum_focus_distance, physical.exposure_aperture, camera.far])
	var plain := Camera3D.new()
	plain.rotation_degrees = Vector3(10, 20, 30)
	view.add_child(plain)
	report("recipe", load("res://recipe.gd").describe(plain))


func pixels_at(time: float, camera: KeyrailCamera, points: Array) -> Array:
	camera.seek(time)
	var pixels := []
	for point in points:
		var pixel := camera.unproject_position(Vector3(point[0], point[1], point[2]))
		pixels.append([pixel.x, pixel.y])
	return pixels


func report(label: String, value: Variant) -> void:
	print("REPORT ", JSON.stringify([label, value]))
