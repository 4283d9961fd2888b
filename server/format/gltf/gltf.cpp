#include "format/gltf/gltf.hpp"

#include "format/common/writing.hpp"

namespace keyrail {
namespace {

bool is_glb(Upload& file) { return file.binary().starts_with("glTF"); }
bool is_gltf(Upload& file) {
  return !file.is_json_array() && file.has_json_member("asset") && !file.has_json_member("camera_path");
}

/// People name either format for either container, so the content decides.
Imported read_either(Upload& file, const ImportOptions& options) {
  return is_glb(file) ? read_glb(file.binary(), options) : read_gltf(file.json_members(), {}, options);
}

ExportedFile write_json(const ExportJob& job) { return write_gltf(job, GltfContainer::json); }
ExportedFile write_binary(const ExportJob& job) { return write_gltf(job, GltfContainer::binary); }

FormatReader reader(bool (&recognises)(Upload&)) {
  const ParameterList own{{"ids", "STYLE", "A glTF's ids: by names (the default) or by index"},
                          {"set", "true", "Import a scene's meshes too, as one surface"},
                          kChannelsParameter};
  return {Clue::signature, recognises, read_either, own + reduce_parameters()};
}

FormatWriter writer(ExportedFile (&write)(const ExportJob&)) {
  return {{Collection::tracks, Collection::cameras},
          write,
          {kToleranceParameter,
           {"interpolation", "NAME", "In a glTF: keep (the default), or linear, which Blender needs"},
           {"property", "NAME", "What a track moves in a scene: translation, scale or weights"}},
          StartTime::any,
          {.field_of_view = true, .orthographic = true, .jumps = true}};
}

}  // namespace

FileFormat gltf_format() {
  return {{"gltf", "a glTF", ".gltf", "model/gltf+json"}, reader(is_gltf), writer(write_json)};
}

FileFormat glb_format() {
  return {{"glb", "a GLB", ".glb", "model/gltf-binary"}, reader(is_glb), writer(write_binary), mesh_glb};
}

}  // namespace keyrail
