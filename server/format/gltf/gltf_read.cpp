// A glTF's animations as tracks and cameras.

#include <algorithm>
#include <utility>

#include "document/change/build.hpp"
#include "format/base/refusals.hpp"
#include "format/common/id_maker.hpp"
#include "format/common/reading.hpp"
#include "format/gltf/channels.hpp"
#include "format/gltf/gltf.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace gltf {
namespace {

/// A name goes into every document that it belongs to, so it must not be as long as the file.
constexpr std::size_t kLongestName = 256;

std::string_view name_in(const JsonNode& named) {
  return named["name"].is_text() ? named["name"].text().substr(0, kLongestName) : "";
}

/// Where a document came from, for its `meta`.
std::string origin_json(std::string_view animation, std::string_view node, std::string_view path) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("gltf").begin_object().key("animation").text(animation).key("node").text(node);
  if (!path.empty()) json.key("path").text(path.substr(0, kLongestName));
  json.end_object().end_object();
  return meta;
}

class Reader {
 public:
  Reader(const JsonNode& root, std::optional<std::string_view> binary, const ImportOptions& options)
      : options_(options),
        budget_(options.limits),
        accessors_(root, binary, options, budget_),
        scene_{root, read_parents(root["nodes"]), options, budget_, imported_.warnings},
        ids_(options.prefix) {
    for (std::size_t node = 0; node < scene_.parents.size(); ++node) {
      if (root["nodes"].at(node)["camera"].exists()) still_cameras_.insert(node);
    }
    cameras_.assign(still_cameras_.begin(), still_cameras_.end());
  }

  Imported run() && {
    const std::size_t animations = scene_.root["animations"].size();
    for (std::size_t index = 0; index < animations; ++index)
      read_animation(index, step(options_.progress, index, animations));
    const bool wants_set = options_.parameters.flag("set").value_or(false);
    if (wants_set) add_set();
    if (imported_.documents.empty()) {
      throw Problem::in_body("nothing_to_import", "/animations",
                             wants_set
                                 ? "The glTF has no animation, and its scene has no triangles."
                                 : "The glTF has no animation. Export it again with animations turned on, or "
                                   "import its meshes with set=true.");
    }
    for (const std::size_t camera : cameras_) add_whole_rig(camera);
    if (!still_cameras_.empty()) {
      imported_.warnings.push_back(
          {"dropped",
           "Cameras that no animation moves were left out: " + std::to_string(still_cameras_.size()) + ".",
           below("/nodes", *still_cameras_.begin())});
    }
    return std::move(imported_);
  }

 private:
  /// A node or a lens: its list and its index.
  using Part = std::pair<std::string, std::size_t>;

  static Progress step(const Progress& whole, std::size_t index, std::size_t count) {
    return part_of(whole, static_cast<double>(index) / static_cast<double>(count),
                   static_cast<double>(index + 1) / static_cast<double>(count));
  }

  [[nodiscard]] bool by_index() const {
    return options_.parameters.choice("ids", choices<bool>({{"names", false}, {"index", true}}))
        .value_or(false);
  }

  /// Gives a document's problems the pointer of what it was made from.
  Checked check(Document document, const JsonNode& source) {
    budget_.spend(kNumbersPerDocument, source);
    try {
      return check_document(std::move(document), {}, options_.limits);
    } catch (const Problem& problem) {
      throw Problem::in_body(problem.code(), source.pointer(),
                             "In " + source.pointer() + ": " + problem.what());
    }
  }

  void add_set() {
    std::optional<Document> set = read_set(scene_, accessors_);
    if (!set) {
      imported_.warnings.push_back(
          {"no_effect", "'set' has no effect, since the glTF's scene has no triangles."});
      return;
    }
    if (!imported_.documents.empty())
      imported_.warnings.push_back(
          {"assumed", "The set has each mesh where it is with no animation playing."});
    imported_.documents.push_back({options_.prefix, check(std::move(*set), scene_.root["meshes"])});
  }

  void read_animation(std::size_t index, const Progress& progress) {
    const JsonNode animation = scene_.root["animations"].at(index);
    const std::string number = std::to_string(index);
    const std::string name = by_index() ? number : id_part(name_in(animation), "animation-" + number);
    const std::size_t count = animation["channels"].size();
    const std::size_t steps = count + cameras_.size();
    Channels channels;
    for (std::size_t channel = 0; channel < count; ++channel)
      read_channel(animation, name, channel, channels, step(progress, channel, steps));
    for (std::size_t i = 0; i < cameras_.size() && !channels.empty(); ++i)
      add_camera(cameras_[i], name, name_in(animation), channels, step(progress, count + i, steps));
    for (const auto& [target, channel] : channels) {
      if (target.index && target.property != "weights")
        movers_[{target.list, *target.index}][index].emplace(target, channel);
    }
  }

  void add_camera(std::size_t index, const std::string& id_name, std::string_view animation,
                  const Channels& channels, const Progress& progress) {
    std::optional<Document> camera = read_camera(scene_, index, channels, progress);
    if (!camera) return;
    const JsonNode node = scene_.root["nodes"].at(index);
    const std::string fallback = "camera-" + std::to_string(index);
    camera->header.set("meta", origin_json(animation, name_in(node), ""));
    if (!name_in(node).empty()) camera->header.set("name", json_string(name_in(node)));
    imported_.documents.push_back(
        {ids_.make({id_name, by_index() ? fallback : id_part(name_in(node), fallback)}),
         check(std::move(*camera), node)});
    still_cameras_.erase(index);
  }

  /// Blender exports each object's action as an animation of its own, so no single one holds a rig's whole
  /// move. This plays them together. Of several that move one part of the rig, the first counts.
  void add_whole_rig(std::size_t camera) {
    const JsonNode nodes = scene_.root["nodes"];
    std::vector<Part> parts{{"cameras", nodes.at(camera)["camera"].whole()}};
    for (std::optional<std::size_t> node = camera; node; node = scene_.parents[*node])
      parts.emplace_back("nodes", *node);
    budget_.spend(parts.size(), nodes);
    Channels all;
    std::set<std::size_t> playing;
    std::map<std::size_t, std::size_t> parts_moved;
    std::size_t moving_parts = 0;
    for (const Part& part : parts) {
      const auto found = movers_.find(part);
      if (found == movers_.end()) continue;
      budget_.spend(found->second.size(), nodes);
      ++moving_parts;
      for (const auto& [animation, channels] : found->second) ++parts_moved[animation];
      const auto& [first, channels] = *found->second.begin();
      playing.insert(first);
      all.insert(channels.begin(), channels.end());
    }
    // An animation that moves every moving part is a whole take already.
    if (playing.size() < 2 ||
        std::ranges::any_of(parts_moved, [&](const auto& moved) { return moved.second == moving_parts; }))
      return;
    add_camera(camera, "all", "", all, {});
    const std::string choice =
        parts_moved.size() > playing.size() ? " Where several move one node, it plays the first." : "";
    imported_.warnings.push_back({"assumed",
                                  "Separate animations move parts of one camera's rig. The camera " +
                                      imported_.documents.back().id + " has them all playing together." +
                                      choice,
                                  nodes.at(camera).pointer()});
  }

  void read_channel(const JsonNode& animation, const std::string& animation_name, std::size_t index,
                    Channels& channels, const Progress& progress) {
    const JsonNode channel = animation["channels"].at(index);
    const std::optional<Target> target = read_target(channel, scene_.root);
    if (!target) {
      budget_.spend(kNumbersPerDocument, channel);
      imported_.warnings.push_back(
          {"dropped", "A channel whose target is not known was left out.", channel.pointer()});
      return;
    }
    const JsonNode sampler = animation["samplers"].at(channel["sampler"].index_into(animation["samplers"]));
    const Extras extras = read_extras(animation);
    TrackSpec spec = read_sampler(sampler, *target, accessors_, options_.limits);
    for (double& time : spec.times) time += extras.time_offset;
    spec.settings.before = extras.before;
    spec.settings.after = extras.after;

    const bool is_number = spec.dimension == 1 && (target->property != "weights" || extras.is_scalar);
    const ValueForm plain = is_number ? ValueForm::number : ValueForm::array;
    Document track = track_document(spec, target->is_rotation() ? ValueForm::quaternion : plain);
    const std::string_view owner = target->index ? name_in(scene_.root[target->list].at(*target->index)) : "";
    track.header.set("meta", origin_json(name_in(animation), owner, target->property));
    Checked checked = check(std::move(track), sampler);
    // Only cameras need the keys again.
    if (!cameras_.empty())
      channels.insert_or_assign(*target,
                                std::make_shared<const Channel>(Channel{std::move(spec), checked.model}));
    if (options_.reduce && options_.channels == ChannelKeys::reduced)
      checked = with_few_keys(std::move(checked), options_, progress);
    imported_.documents.push_back({by_index() ? ids_.make({animation_name, std::to_string(index)})
                                              : named_id(animation_name, owner, *target),
                                   std::move(checked)});
  }

  std::string named_id(const std::string& animation, std::string_view owner, const Target& target) {
    if (!target.index)
      return ids_.make({animation, id_part(target.list, "pointer"), id_part(target.property, "value")});
    const std::string fallback = (target.list == "nodes" ? "node-" : "lens-") + std::to_string(*target.index);
    const std::string_view property = target.property;
    return ids_.make(
        {animation, id_part(owner, fallback),
         id_part(target.list == "nodes" ? property : property.substr(property.rfind('/') + 1), "value")});
  }

  const ImportOptions& options_;
  Imported imported_;
  Budget budget_;
  Accessors accessors_;
  Scene scene_;
  IdMaker ids_;
  std::vector<std::size_t> cameras_;
  std::set<std::size_t> still_cameras_;
  std::map<Part, std::map<std::size_t, Channels>> movers_;  ///< The channels of each part, by animation.
};

}  // namespace
}  // namespace gltf

Imported read_gltf(const Header& members, std::optional<std::string_view> binary,
                   const ImportOptions& options) {
  const bool wants_set = options.parameters.flag("set").value_or(false);
  std::vector<std::string_view> wanted{"asset",     "animations",  "nodes",  "cameras",
                                       "accessors", "bufferViews", "buffers"};
  if (wants_set) wanted.insert(wanted.end(), {"meshes", "scenes", "scene"});
  const JsonFile tree(members, wanted, options.limits);
  const JsonNode version = tree.root()["asset"]["version"];
  if (!version.is_text() || !version.text().starts_with("2.")) {
    throw Problem::in_body("unsupported_file", version.pointer(),
                           "The file is not glTF 2: its asset.version must be \"2.0\". Export it as that.");
  }
  Imported imported = gltf::Reader(tree.root(), binary, options).run();
  if (!wants_set && members.find("meshes") != nullptr &&
      !tree.root()["asset"]["generator"].text_or("").starts_with("Keyrail"))
    imported.warnings.push_back(
        {"dropped", "Only the animation was imported. For the meshes too, set set=true.", "/meshes"});
  return imported;
}

}  // namespace keyrail
