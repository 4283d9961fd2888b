#pragma once

// What all parts of one import share.

#include <string_view>

#include "format/anim/endings.hpp"
#include "format/anim/keys.hpp"
#include "format/fbx/scene.hpp"

namespace keyrail::fbx {

using anim::AnimCurve, anim::CurveGroup, anim::CurvePtr, anim::Dependence, anim::Ending, anim::Handles,
    anim::kPlainWeight, anim::Measure, anim::scale_keys;

class Reading : public anim::Reading {
 public:
  Reading(const Scene& file, const ImportOptions& options) : anim::Reading("FBX", options), scene(file) {
    bake_rate = file.rate;
  }

  const Scene& scene;

  using anim::Reading::warn;
  void warn(std::string_view code, std::string_view sentence, const Object& subject) {
    warn(code, sentence, subject.name);
  }
};

}  // namespace keyrail::fbx
