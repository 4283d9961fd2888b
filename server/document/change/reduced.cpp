#include "document/change/reduced.hpp"

#include <algorithm>
#include <utility>

#include "document/change/build.hpp"

namespace keyrail {
namespace {

/// The members that say nothing about the motion itself.
Header kept_members(const Header& header) {
  constexpr auto kKept =
      std::to_array<std::string_view>({"name", "meta", "fps", "space", "euler_order", "aspect", "near", "far",
                                       "sensor_width", "sensor_height", "sensor_fit"});
  Header kept = header;
  std::erase_if(kept.members,
                [&](const Member& member) { return std::ranges::find(kKept, member.name) == kKept.end(); });
  return kept;
}

ReducedDocument reduce_track(const Document& document, const Model& model, const ShotOptions& shot_options) {
  const ReduceOptions options = model.rotation() ? shot_options.angles() : shot_options.lengths;
  const Accuracy accuracy = options.source_accuracy();
  const Reduction reduction = shot_options.fit(
      model.rotation()
          ? motion_of(rotation_beziers(*model.rotation(), accuracy), Metric::rotation, model.journey())
          : motion_of(bezier_path(*model.track(), accuracy), Metric::distance, model.journey()),
      options);
  const std::size_t keys = reduction.spec.keys();

  Document reduced = track_document(reduction.spec, form_of(model));
  Header header = kept_members(document.header);
  for (Member& member : reduced.header.members) header.members.push_back(std::move(member));
  reduced.header = std::move(header);
  reduced.keys.rate = document.keys.rate;
  return {std::move(reduced), {{"value", keys, reduction.max_error}}};
}

/// Spells out what a sequence may have taken from its shots.
void write_constants(const CameraSpec& spec, Header& header) {
  header.set("aspect", json_number(spec.aspect));
  header.set("near", json_number(spec.near.value()));
  header.set("far", json_number(spec.far.value()));
  header.set("sensor_width", json_number(spec.sensor_width));
  header.set("sensor_height", json_number(spec.sensor_height));
  header.set("sensor_fit", json_string(kSensorFits.name_of(spec.sensor_fit)));
}

ReducedDocument reduce_camera(const Document& document, const Camera& camera, const ShotOptions& options) {
  const ReducedShot shot = reduce(motion_of(camera, options), options);
  ReducedDocument reduced{{Collection::cameras, kept_members(document.header), {{}, document.keys.rate}}};
  if (camera.sequence() != nullptr) write_constants(camera.spec(), reduced.document.header);
  set_channels(reduced.document, shot);

  for (const auto& [channel, reduction] : shot.channels()) {
    const bool is_track = reduced.document.channel_keys.contains(channel->name);
    reduced.channels.push_back({channel->name, is_track ? reduction->spec.keys() : 1, reduction->max_error});
  }
  if (!extrapolates_as_one(camera)) {
    reduced.warnings.push_back({"dropped",
                                "Outside its span the reduced camera holds or repeats as a whole, and the "
                                "original's channels, damping or shake go on separately."});
  }
  return reduced;
}

bool has_fewer_keys(const Document& reduced, const Document& original, const Model& model) {
  if (!model.camera()) return original.keys.pages.empty() || reduced.keys.size() < original.keys.size();
  std::size_t keys = 0;
  for (const auto& [name, list] : reduced.channel_keys) keys += list.size();
  std::size_t keys_before = 0;
  for (const Journey* journey : model.camera()->journeys()) {
    if (journey->span().duration() > 0) keys_before += journey->timeline().segments() + 1;
  }
  return keys < keys_before;
}

}  // namespace

double ReducedDocument::max_error() const {
  double worst = 0;
  for (const Channel& channel : channels) worst = std::max(worst, channel.max_error);
  return worst;
}

ReducedDocument refit_document(const Document& document, const Model& model, const ShotOptions& options) {
  return model.camera() ? reduce_camera(document, *model.camera(), options)
                        : reduce_track(document, model, options);
}

ReducedDocument reduce_document(const Document& document, const Model& model, const ShotOptions& options) {
  ReducedDocument reduced = refit_document(document, model, options);
  // Turning a shake or a reference into keys is worth any number of them.
  const bool is_only_keys = references_of(document).empty() && !(model.camera() && model.camera()->shakes());
  if (is_only_keys && !has_fewer_keys(reduced.document, document, model)) return {document};
  return reduced;
}

}  // namespace keyrail
