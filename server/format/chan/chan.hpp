#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Nuke's .chan, which trackers and Blender write too: frame tx ty tz rx ry rz, and perhaps a vertical fov.
FileFormat chan_format();

}  // namespace keyrail
