#include "edit/base/refit.hpp"

#include <utility>

#include "document/change/build.hpp"

namespace keyrail {

ShotOptions read_tolerances(const Step& step) {
  const std::optional<double> angle_tolerance = step.positive("angle_tolerance");
  if (!angle_tolerance || !step.model().rotation())
    step.require("tolerance",
                 "how far the result may stray, in the values' units, and in degrees for angles");
  const double tolerance = step.positive("tolerance").value_or(angle_tolerance.value_or(0));
  return {{.accuracy = {tolerance, std::min(step.limits.keys, kMostPieces)}, .progress = step.progress},
          angle_tolerance};
}

StepResult refit_result(ReducedDocument refitted) {
  std::string channels;
  JsonWriter json(channels);
  json.begin_object();
  for (const ReducedDocument::Channel& channel : refitted.channels) {
    json.key(channel.name).begin_object().key("keys").number(channel.keys);
    json.key("max_error").number(channel.max_error).end_object();
  }
  json.end_object();
  Header reached{{{"max_error", json_number(refitted.max_error())}, {"channels", std::move(channels)}}};
  return {std::move(refitted.document), std::move(reached), std::move(refitted.warnings)};
}

}  // namespace keyrail
