#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Unity's AnimationClip, as the YAML text of a .anim.
FileFormat unity_format();

}  // namespace keyrail
