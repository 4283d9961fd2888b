# The calls that the shared scripts need and that differ between Godot 3 and 4.


# Empty unless the text is a JSON object.
static func decode(text: String) -> Dictionary:
	var parsed = JSON.parse(text).result
	return parsed if parsed is Dictionary else {}


static func frame_number() -> int:
	return Engine.get_idle_frames()


static func is_web() -> bool:
	return OS.has_feature("HTML5")
