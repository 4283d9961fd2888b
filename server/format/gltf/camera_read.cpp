// A camera node in world space. Its own keys are kept if no parent changes them. Otherwise the product of its
// ancestors' transforms is fitted.

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <utility>

#include "camera/aim/frame.hpp"
#include "curve/fit/plain_keys.hpp"
#include "document/change/build.hpp"
#include "format/common/camera_builder.hpp"
#include "format/gltf/channels.hpp"
#include "model/read.hpp"

namespace keyrail::gltf {
namespace {

/// One node's transform, or those of several in a row that nothing moves.
struct Link {
  Transform fixed{1};
  Vec3 translation{0};
  Quat rotation = identity_rotation();
  Vec3 scale{1};
  const Channel* translations = nullptr;
  const Channel* rotations = nullptr;
  const Channel* scales = nullptr;

  [[nodiscard]] bool moves() const {
    return translations != nullptr || rotations != nullptr || scales != nullptr;
  }

  [[nodiscard]] Transform at(double time, Side side) const {
    const auto vector = [&](const Channel* channel, const Vec3& fallback) {
      return channel != nullptr ? to_vec3(channel->model.track()->at(time, 0, side)) : fallback;
    };
    Transform own =
        glm::mat4_cast(rotations != nullptr ? rotations->model.rotation()->at(time, side) : rotation);
    const Vec3 factors = vector(scales, scale);
    for (int axis = 0; axis < 3; ++axis) own[axis] *= factors[axis];
    own[3] = {vector(translations, translation), 1};
    return fixed * own;
  }
};

Link read_link(const JsonNode& nodes, std::size_t index, const Channels& channels) {
  const JsonNode node = nodes.at(index);
  Link link{.translations = find(channels, {"nodes", index, "translation"}),
            .rotations = find(channels, {"nodes", index, "rotation"}),
            .scales = find(channels, {"nodes", index, "scale"})};
  if (node["matrix"].exists()) {
    link.fixed = glm::make_mat4(node["matrix"].numbers(Matrix{}.size()).data());
    if (!link.moves()) return link;
    // glTF forbids a matrix on an animated node, but players take it apart and animate the parts.
    const Transform matrix = std::exchange(link.fixed, Transform(1));
    link.translation = matrix[3];
    link.rotation = orientation_from_axes(matrix[1], matrix[2]).value_or(link.rotation);
    link.scale = {glm::length(matrix[0]), glm::length(matrix[1]), glm::length(matrix[2])};
  }
  if (node["translation"].exists()) link.translation = to_vec3(node["translation"].numbers(3));
  if (node["scale"].exists()) link.scale = to_vec3(node["scale"].numbers(3));
  if (node["rotation"].exists()) {
    const std::vector<double> numbers = node["rotation"].numbers(4);
    if (norm(numbers) == 0) node["rotation"].refuse("is all zeros");
    link.rotation = normalised(to_quat(numbers));
  }
  return link;
}

TrackSpec held(const Vector& value, const Span& span) {
  TrackSpec spec{{.interpolation = Interpolation::linear, .before = span.before, .after = span.after}};
  spec.add_key(span.start, value);
  if (span.end > span.start) spec.add_key(span.end, value);
  return spec;
}

/// A camera's node and its ancestors.
class Rig {
 public:
  Rig(const Scene& scene, std::size_t node, const Channels& channels) {
    // Looking a node up costs about as much as reading this many numbers.
    constexpr std::size_t kNumbersPerNode = 32;
    const JsonNode nodes = scene.root["nodes"];
    for (std::optional<std::size_t> index = node; index; index = scene.parents[*index]) {
      scene.budget.spend(kNumbersPerNode, nodes);
      const Link link = read_link(nodes, *index, channels);
      if (link.moves() || links_.empty()) {
        links_.push_back(link);
      } else {
        links_.back().fixed = link.at(0, Side::leaving) * links_.back().fixed;
      }
      for (const Channel* channel : {link.translations, link.rotations, link.scales}) {
        if (channel != nullptr) channels_.push_back(channel);
      }
    }
  }

  [[nodiscard]] const std::vector<const Channel*>& channels() const { return channels_; }
  [[nodiscard]] const Link& own() const { return links_.front(); }
  /// Whether the node's own translation and rotation are those in the world.
  [[nodiscard]] bool stands_alone() const {
    return links_.size() == 1 && own().fixed == Transform(1) && own().scales == nullptr &&
           own().scale.y > 0 && own().scale.z > 0;
  }
  [[nodiscard]] std::size_t depth() const { return links_.size(); }

  [[nodiscard]] Transform at(double time, Side side) const {
    Transform world(1);
    for (const Link& link : links_) world = link.at(time, side) * world;
    return world;
  }

  /// A camera takes no scale. Where one of zero leaves it no axes, the rotations alone count.
  [[nodiscard]] Quat rotation_at(double time, Side side) const {
    const Transform world = at(time, side);
    if (const std::optional<Quat> rotation = orientation_from_axes(world[1], world[2])) return *rotation;
    Transform unscaled(1);
    for (Link link : links_) {
      link.scales = nullptr;
      link.scale = Vec3(1);
      unscaled = link.at(time, side) * unscaled;
    }
    return orientation_from_axes(unscaled[1], unscaled[2]).value_or(identity_rotation());
  }

 private:
  std::vector<Link> links_;  ///< From the camera upwards.
  std::vector<const Channel*> channels_;
};

Span span_of(const std::vector<const Channel*>& channels) {
  Span whole = channels.front()->model.span();
  for (const Channel* channel : channels) {
    whole.start = std::min(whole.start, channel->model.span().start);
    whole.end = std::max(whole.end, channel->model.span().end);
  }
  return whole;
}

void fit_world_pose(const Scene& scene, const Rig& rig, const Span& span, const Progress& progress,
                    Document& camera) {
  // The budget counts numbers read. Multiplying this many links costs about as much as reading one.
  constexpr std::size_t kLinksPerNumber = 4;
  const JsonNode place = scene.root["animations"];
  MotionTimes times{span, {span.start, span.end}};
  for (const Channel* channel : rig.channels()) {
    scene.budget.spend(channel->spec.keys(), place);
    times.knots.insert(times.knots.end(), channel->spec.times.begin(), channel->spec.times.end());
    for (std::size_t key = 0; key < channel->spec.keys(); ++key) {
      if (channel->spec.cut[key]) times.cuts.push_back(channel->spec.times[key]);
    }
  }
  sort_unique(times.knots);
  // Fitting evaluates the rig at least this often between two knots, so work that is over the budget can be
  // refused before it starts.
  constexpr std::size_t kLeastProbes = 56;
  scene.budget.expect(times.knots.size() * rig.depth() * kLeastProbes / kLinksPerNumber, place);
  std::size_t links = 0;
  const auto charged = [&] {
    links += rig.depth();
    scene.budget.spend(links / kLinksPerNumber, place);
    links %= kLinksPerNumber;
    return &rig;
  };
  const WorldPose pose{[&](double time, Side side) { return Vec3(charged()->at(time, side)[3]); },
                       [&](double time, Side side) { return charged()->rotation_at(time, side); }};
  set_fitted_pose(camera, pose, times, scene.options.fitting(), progress);
}

}  // namespace

Transform rest_transform(const JsonNode& nodes, std::size_t index) {
  return read_link(nodes, index, {}).at(0, Side::leaving);
}

std::optional<Document> read_camera(const Scene& scene, std::size_t node, const Channels& channels,
                                    const Progress& progress) {
  const JsonNode cameras = scene.root["cameras"];
  const std::size_t lens = scene.root["nodes"].at(node)["camera"].index_into(cameras);
  const Channel* zoom = zoom_channel(cameras, lens, channels);
  const Rig rig(scene, node, channels);
  std::vector<const Channel*> movers = rig.channels();
  if (zoom != nullptr) movers.push_back(zoom);
  if (movers.empty()) return std::nullopt;
  const Span span = span_of(movers);

  Document camera{Collection::cameras};
  read_lens(scene, lens, channels, camera);
  if (rig.stands_alone()) {
    const Link& own = rig.own();
    set_channel(
        camera, KeyField::position,
        own.translations != nullptr ? own.translations->spec : held(to_vector(own.translation), span));
    set_channel(camera, KeyField::rotation,
                own.rotations != nullptr ? own.rotations->spec : held(to_vector(own.rotation), span));
    if (!scene.options.reduce) return camera;
    return with_few_keys(check_document(std::move(camera)), scene.options, progress).document;
  }
  fit_world_pose(scene, rig, span, progress, camera);
  return camera;
}

}  // namespace keyrail::gltf
