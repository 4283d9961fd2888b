#include "format/nerfstudio/nerfstudio.hpp"

#include "format/common/frames.hpp"
#include "format/common/reading.hpp"

namespace keyrail {
namespace {

bool recognises(Upload& file) { return !file.is_json_array() && file.has_json_member("camera_path"); }

}  // namespace

FileFormat nerfstudio_format() {
  return {{"nerfstudio", "a nerfstudio camera path", ".camera_path.json", "application/json"},
          FormatReader{Clue::signature, recognises, read_nerfstudio,
                       ParameterList{kFpsParameter} + reduce_parameters()},
          FormatWriter{{Collection::cameras},
                       write_nerfstudio,
                       frame_parameters() + size_parameters(),
                       StartTime::zero,
                       {.field_of_view = true}}};
}

}  // namespace keyrail
