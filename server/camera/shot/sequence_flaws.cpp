#include "camera/shot/sequence_flaws.hpp"

#include <cmath>
#include <utility>

#include "camera/sequence.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {

std::vector<Flaw> sequence_flaws(const Camera& camera,
                                 const std::function<std::vector<Flaw>(const Camera&)>& flaws_of) {
  std::vector<Flaw> flaws;
  std::size_t index = 0;
  for (const Sequence::Placed& shot : camera.sequence()->shots()) {
    const std::string name = "Shot " + std::to_string(index++);
    if (shot.to == shot.from) {
      flaws.push_back({"empty_shot", shot.start,
                       name + " is left out, since its camera no longer reaches its times.",
                       "Give the shot both a 'from' and a 'to', or lengthen its camera."});
      continue;
    }
    if (shot.is_blend_shortened) {
      flaws.push_back({"short_blend", shot.start,
                       name + " blends in for only " + roughly(shot.blend_end - shot.start) +
                           " seconds, since a camera has become too short for more.",
                       "Shorten the blend, or give the shots a 'from' and a 'to'."});
    }
    if (const double aspect = shot.camera->spec().aspect;
        std::abs(aspect / camera.spec().aspect - 1) > 1e-3) {
      flaws.push_back({"other_aspect", shot.start,
                       name + " was framed for an aspect of " + roughly(aspect) + ", and is shown at " +
                           roughly(camera.spec().aspect) + " with the same height.",
                       "Give the cameras and the sequence one aspect."});
    }
    for (Flaw& flaw : flaws_of(*shot.camera)) {
      if (flaw.time < shot.from || flaw.time > shot.to) continue;
      flaws.push_back({flaw.code, shot.to_sequence(flaw.time),
                       name + ", at its camera's time " + roughly(flaw.time) + ": " + flaw.detail,
                       "On the shot's camera: " + flaw.cure, flaw.severity});
    }
  }
  return flaws;
}

}  // namespace keyrail
