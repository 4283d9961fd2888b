#pragma once

// An animation's channels, and the scene that they move.

#include <glm/ext/matrix_double4x4.hpp>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "format/gltf/accessors.hpp"

namespace keyrail::gltf {

/// What a channel animates.
struct Target {
  std::string list;                  ///< "nodes", "cameras", or for another pointer whatever it starts with.
  std::optional<std::size_t> index;  ///< Checked, for nodes and cameras.
  std::string property;              ///< "translation", "perspective/yfov".

  [[nodiscard]] bool is_rotation() const { return list == "nodes" && property == "rotation"; }
  auto operator<=>(const Target&) const = default;
};

/// Empty for a target that only an unknown extension gives. Throws a Problem.
std::optional<Target> read_target(const JsonNode& channel, const JsonNode& root);

/// What Keyrail's own exports say in an animation's `extras`, since glTF cannot.
struct Extras {
  double time_offset = 0;  ///< To add to every time.
  std::optional<Extrapolation> before;
  std::optional<Extrapolation> after;
  bool is_scalar = false;
};

Extras read_extras(const JsonNode& animation);

/// A sampler's keys. Two at one time, or one float apart, make a cut. Throws a Problem.
TrackSpec read_sampler(const JsonNode& sampler, const Target& target, Accessors& accessors,
                       const Limits& limits);

/// A channel that has been imported.
struct Channel {
  TrackSpec spec;
  Model model;
};

using Channels = std::map<Target, std::shared_ptr<const Channel>>;

inline const Channel* find(const Channels& channels, const Target& target) {
  const auto found = channels.find(target);
  return found == channels.end() ? nullptr : found->second.get();
}

/// For each node, its parent. Throws a Problem unless the nodes form trees.
std::vector<std::optional<std::size_t>> read_parents(const JsonNode& nodes);

struct Scene {
  JsonNode root;
  std::vector<std::optional<std::size_t>> parents;
  const ImportOptions& options;
  Budget& budget;
  std::vector<Warning>& warnings;
};

/// The channel that animates the field of view of `cameras[lens]`, or its height if it is orthographic. May
/// be null.
const Channel* zoom_channel(const JsonNode& cameras, std::size_t lens, const Channels& channels);

/// Gives a camera document the lens of `cameras[lens]`. Throws a Problem.
void read_lens(const Scene& scene, std::size_t lens, const Channels& channels, Document& camera);

using Transform = glm::dmat4;

/// A node's own transform, with no animation playing. Throws a Problem.
Transform rest_transform(const JsonNode& nodes, std::size_t index);

/// The meshes of the default scene as one surface, in world space. Empty if there are none. Throws a Problem.
std::optional<Document> read_set(const Scene& scene, Accessors& accessors);

/// A camera node in world space, as one animation moves or zooms it. Empty if it does neither.
std::optional<Document> read_camera(const Scene& scene, std::size_t node, const Channels& channels,
                                    const Progress& progress);

}  // namespace keyrail::gltf
