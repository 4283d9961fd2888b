// An FBX's takes as tracks and cameras, and its row in the table of formats.

#include <algorithm>
#include <array>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/base/refusals.hpp"
#include "format/common/frames.hpp"
#include "format/common/id_maker.hpp"
#include "format/fbx/documents.hpp"
#include "format/fbx/fbx.hpp"

namespace keyrail {
namespace fbx {
namespace {

struct TrackKind {
  std::string_view property;
  std::string_view name;
};
constexpr std::array<TrackKind, 3> kTrackKinds{
    {{kTranslation, "translation"}, {kRotation, "rotation"}, {kScale, "scale"}}};

bool is_binary(const Upload& file) {
  return file.content().starts_with(kBinaryMagic.substr(0, kBinaryMagic.find('\0')));
}

/// The comment that most programs start with is optional, and so are any others before the header.
bool is_text(const Upload& file) {
  std::string_view text = file.text();
  if (text.starts_with("; FBX")) return true;
  for (;;) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
    if (!text.starts_with(';')) return text.starts_with("FBXHeaderExtension:");
    text.remove_prefix(std::min(text.size(), text.find_first_of("\r\n")));
  }
}

bool is_fbx(Upload& file) { return is_binary(file) || is_text(file); }

/// Where a document came from, for its `meta`.
std::string origin_json(const Object* stack, const Object& model, std::string_view property) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("fbx").begin_object();
  if (stack != nullptr) json.key("take").text(stack->name);
  json.key("node").text(model.name);
  if (!property.empty()) json.key("property").text(property);
  json.end_object().end_object();
  return meta;
}

/// A document that is still to be checked.
struct Draft {
  std::string id;
  Document document;
  std::string origin;  ///< For an error: "the node 'camera1'".
};

struct Drafts {
  std::vector<Draft> documents;
  std::vector<Warning> warnings;
};

class Drafter {
 public:
  Drafter(const Scene& scene, const ImportOptions& options)
      : options_(options), reading_(scene, options), world_(reading_), ids_(options.prefix) {}

  Drafts run() && {
    std::vector<const Object*> stacks;
    for (const Object& object : reading_.scene.objects) {
      if (object.is("AnimationStack")) stacks.push_back(&object);
      if (camera_of(object) != nullptr) cameras_.push_back(&object);
      if (object.is("Constraint")) {
        reading_.warn("dropped",
                      "Constraints were ignored. Bake the animation if they move anything that you need",
                      object);
      }
    }
    if (reading_.scene.has_repeated_ids)
      reading_.warn("dropped", "Some objects share an id, and only the first of each was read");
    if (stacks.empty()) stacks.push_back(nullptr);
    for (std::size_t i = 0; i < stacks.size(); ++i) read_take(stacks[i], i);
    read_meshes();
    if (drafts_.empty()) {
      throw Problem(422, "nothing_to_import",
                    "The FBX has no camera and no animated node. Export it again with cameras and animation "
                    "turned on. To import meshes, give set=true.");
    }
    return {std::move(drafts_), reading_.warnings()};
  }

 private:
  void add(std::string id, Document document, const Object& model) {
    reading_.spend(kNumbersPerDocument);
    drafts_.push_back({std::move(id), std::move(document), "the node " + in_quotes(model.name)});
  }

  void read_take(const Object* stack, std::size_t index) {
    Take take(stack, reading_);
    const std::string take_id = stack != nullptr ? id_part(stack->name, "take-" + std::to_string(index)) : "";
    for (const Object* model : cameras_) {
      Document camera = read_camera(*model, take, world_);
      camera.header.set("meta", origin_json(stack, *model, ""));
      if (!model->name.empty()) camera.header.set("name", json_string(model->name));
      const std::string node_id = id_part(model->name, "camera");
      add(stack != nullptr ? ids_.make({take_id, node_id}) : ids_.make({node_id}), std::move(camera), *model);
    }
    for (const Object* model : take.animated()) {
      if (!model->is("Model")) continue;
      for (const TrackKind& kind : kTrackKinds) {
        std::optional<Document> track = read_track(*model, kind.property, take);
        if (!track) continue;
        track->header.set("meta", origin_json(stack, *model, kind.name));
        add(ids_.make({take_id, id_part(model->name, "node"), std::string(kind.name)}), std::move(*track),
            *model);
      }
      take.forget(*model);
    }
    take.warn_of_unused();
  }

  void read_meshes() {
    if (!options_.parameters.flag("set").value_or(false)) {
      if (std::ranges::any_of(reading_.scene.objects,
                              [](const Object& object) { return object.is("Geometry"); }))
        reading_.warn("dropped", "The meshes were left out. To import them as a surface, give set=true");
    } else if (std::optional<Document> set = read_set(reading_, world_)) {
      drafts_.push_back({options_.prefix, std::move(*set), "the meshes"});
    } else {
      reading_.warn("no_effect", "The file has no mesh, so set=true made no surface");
    }
  }

  const ImportOptions& options_;
  Reading reading_;
  World world_;
  IdMaker ids_;
  std::vector<const Object*> cameras_;
  std::vector<Draft> drafts_;
};

/// It takes the file's bytes, so that they and all its curves are freed before anything is compiled.
Drafts read_drafts(Upload& file, const ImportOptions& options) {
  const auto read_records = is_binary(file) ? read_binary_records : read_text_records;
  const std::string content = file.take_content();
  const Records records = read_records(content, options.limits);
  const Scene scene(records.root());
  return Drafter(scene, options).run();
}

}  // namespace
}  // namespace fbx

Imported read_fbx(Upload& file, const ImportOptions& options) {
  fbx::Drafts drafts = fbx::read_drafts(file, options);
  anim::Reading checker("FBX", options);
  Imported imported{.warnings = std::move(drafts.warnings)};
  const auto share = [&](std::size_t done) {
    return static_cast<double>(done) / static_cast<double>(drafts.documents.size());
  };
  for (std::size_t i = 0; i < drafts.documents.size(); ++i) {
    Checked checked = checker.check(std::move(drafts.documents[i].document), drafts.documents[i].origin);
    const bool is_reduced_track =
        checked.document.collection == Collection::tracks && options.channels == ChannelKeys::reduced;
    if (options.reduce && (checked.model.camera() || is_reduced_track))
      checked = with_few_keys(std::move(checked), options, part_of(options.progress, share(i), share(i + 1)));
    imported.documents.push_back({std::move(drafts.documents[i].id), std::move(checked)});
  }
  return imported;
}

FileFormat fbx_format() {
  const ParameterList reading{{"set", "BOOL", "Import a scene's meshes too, as one surface"},
                              kChannelsParameter};
  const ParameterList writing{kToleranceParameter,
                              {"property", "NAME", "What a track moves in a scene: translation or scale"}};
  return {{"fbx", "an FBX", ".fbx", "application/octet-stream"},
          FormatReader{Clue::signature, fbx::is_fbx, read_fbx, reading + reduce_parameters()},
          FormatWriter{{Collection::tracks, Collection::cameras},
                       write_fbx,
                       frame_parameters() + writing,
                       StartTime::within_a_day,
                       {.field_of_view = true,
                        .focus_distance = true,
                        .shift = true,
                        .orthographic = true,
                        .jumps = true}}};
}

}  // namespace keyrail
