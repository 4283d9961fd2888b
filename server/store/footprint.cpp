#include "store/footprint.hpp"

#include "camera/sequence.hpp"
#include "surface/surface.hpp"

namespace keyrail {
namespace {

// These sizes include the allocator's overhead.
constexpr std::size_t kDocumentBytes = 700;
constexpr std::size_t kPageBytes = 110;
constexpr std::size_t kChannelBytes = 800;
/// A segment's end, rate, joint and place in the index.
constexpr std::size_t kTimelineBytes = 44;
constexpr std::size_t kEaseBytes = 64;
/// A leg's entry and length, and the table of distances that is built when the leg is first sampled.
constexpr std::size_t kLegBytes = 64;
constexpr std::size_t kLegTableBytes = 2'000;
/// The nodes of a transported horizon, for each segment.
constexpr std::size_t kTransportBytes = 3'000;
/// A shot with its blend.
constexpr std::size_t kShotBytes = 1'400;

std::size_t bytes_of(const KeyList& keys) {
  std::size_t bytes = 0;
  for (const KeyPagePtr& page : keys.pages) bytes += kPageBytes + page->bytes.capacity();
  return bytes;
}

std::size_t bytes_of(const Curve& curve) {
  const Timeline& timeline = curve.timeline();
  return kChannelBytes + timeline.segments() * (kTimelineBytes + curve.coefficients(0).size_bytes()) +
         timeline.ease_rows().size() * kEaseBytes;
}

std::size_t bytes_of(const TrackPtr& track) { return track ? bytes_of(track->curve()) : 0; }

std::size_t bytes_of(const RotationTrackPtr& rotation) {
  if (!rotation) return 0;
  const bool is_on_sphere = !rotation->is_euler() && !rotation->is_by_components();
  return bytes_of(rotation->curve()) +
         (is_on_sphere ? rotation->curve().timeline().segments() * sizeof(SphereSegment) : 0);
}

std::size_t bytes_of(const Camera* camera) {
  if (camera == nullptr) return 0;
  const CameraSpec& spec = camera->spec();
  std::size_t bytes = sizeof(Camera) + bytes_of(spec.rotation);
  for (const CameraChannel& channel : kCameraChannels)
    bytes += channel.track != nullptr ? bytes_of(spec.*channel.track) : 0;
  if (spec.horizon == Horizon::transport && spec.position)
    bytes += spec.position->curve().timeline().segments() * kTransportBytes;
  if (spec.shake) bytes += bytes_of(spec.shake->amount);
  if (spec.sequence) bytes += spec.sequence->shots.size() * kShotBytes;
  return bytes;
}

/// What a camera keeps alive of the documents that it refers to. It is counted even while the cache holds
/// those too.
std::size_t held_bytes(const Camera& camera) {
  std::size_t bytes = 0;
  const auto add_subjects = [&](const CameraSpec& spec) {
    for (const std::optional<Follow>& follow : {spec.position_follows, spec.target_follows})
      bytes += follow ? bytes_of(follow->subject) + bytes_of(follow->turn_with) : 0;
  };
  add_subjects(camera.spec());
  if (camera.sequence() == nullptr) return bytes;
  for (const Camera* shot : camera.sequence()->cameras()) {
    bytes += bytes_of(shot);
    add_subjects(shot->spec());
  }
  return bytes;
}

std::size_t measured_bytes(const Journey& journey) {
  if (!journey.is_measured()) return 0;
  const ArcLength& arcs = journey.arcs();
  return arcs.legs().size() * kLegBytes + (arcs.legs().size() - arcs.uninverted()) * kLegTableBytes;
}

std::size_t grown_bytes(const Model& model) {
  if (model.track() || model.rotation()) return measured_bytes(model.journey());
  if (model.surface()) return model.surface()->bytes();
  if (!model.camera()) return 0;
  const Track* path = model.camera()->fitted_position();
  std::size_t bytes = path != nullptr ? bytes_of(path->curve()) + measured_bytes(path->journey()) : 0;
  for (const Journey* journey : model.camera()->journeys()) bytes += measured_bytes(*journey);
  return bytes;
}

}  // namespace

Footprint::Footprint(const Snapshot& snapshot) : grown_(grown_bytes(snapshot.model)) {
  const Model& model = snapshot.model;
  std::size_t text = 0;
  for (const Member& member : snapshot.document.header.members) text += sizeof member + member.json.size();
  fixed_ = kDocumentBytes + text + bytes_of(model.track()) + bytes_of(model.rotation()) +
           bytes_of(model.camera().get());
  if (model.camera()) held_ = held_bytes(*model.camera());
  fixed_ += bytes_of(snapshot.document.keys);
  for (const auto& [channel, keys] : snapshot.document.channel_keys) fixed_ += bytes_of(keys);
}

Footprint Footprint::updated(const Model& model) const {
  Footprint now = *this;
  now.grown_ = grown_bytes(model);
  return now;
}

}  // namespace keyrail
