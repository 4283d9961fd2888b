# The one call that the shared scripts need and that differs between Godot 3 and 4.


# Empty unless the text is a JSON object.
static func decode(text: String) -> Dictionary:
	var parsed = JSON.parse(text).result
	return parsed if parsed is Dictionary else {}
