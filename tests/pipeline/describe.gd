extends SceneTree
# In Godot 3: reports the recipe's document for a camera, with the camera's matrix and its projection's scales.


func _initialize() -> void:
	var view := Viewport.new()
	view.size = Vector2(800, 1000)
	var camera := Camera.new()
	camera.translation = Vector3(1, 2, 5)
	camera.rotation = Vector3(0.5, -0.9, 0.3)
	view.add_child(camera)
	root.add_child(view)
	yield(self, "idle_frame")
	for kept in [Camera.KEEP_HEIGHT, Camera.KEEP_WIDTH]:
		camera.keep_aspect = kept
		var world: Transform = camera.global_transform
		var matrix := []
		for column in [world.basis.x, world.basis.y, world.basis.z, world.origin]:
			matrix += [column.x, column.y, column.z, 0]
		matrix[15] = 1
		var scales: Vector2 = camera.unproject_position(world.xform(Vector3(1, -1, -1))) / view.size * 2 - Vector2.ONE
		print("REPORT ", to_json(["camera", [load("res://recipe.gd").describe(camera), matrix, [scales.x, scales.y]]]))
