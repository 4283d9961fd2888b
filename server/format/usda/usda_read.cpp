// A stage's cameras and animated attributes as documents, and USD's row in the table of formats.

#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"
#include "document/change/build.hpp"
#include "format/anim/endings.hpp"
#include "format/anim/keys.hpp"
#include "format/common/frames.hpp"
#include "format/common/id_maker.hpp"
#include "format/usda/camera_read.hpp"
#include "format/usda/usda.hpp"
#include "format/usda/values.hpp"

namespace keyrail {
namespace usda {
namespace {

/// Where a document came from, for its `meta`.
std::string origin_json(const Prim& prim, std::string_view attribute) {
  constexpr std::size_t kLongestText = 1024;
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("usd").begin_object().key("prim").text(prim.path().substr(0, kLongestText));
  if (!attribute.empty()) json.key("attribute").text(attribute.substr(0, kLongestText));
  json.end_object().end_object();
  return meta;
}

void list_prims(const Prim& parent, std::vector<const Prim*>& all) {
  for (const std::unique_ptr<Prim>& child : parent.children) {
    all.push_back(child.get());
    list_prims(*child, all);
  }
}

class Importer {
 public:
  Importer(std::string_view text, const ImportOptions& options)
      : options_(options),
        lens_units_(options.parameters.choice("lens_units", kLensUnits)),
        reading_("USD file", options),
        stage_(text, reading_),
        ids_(options.prefix) {}

  Imported run() && {
    std::vector<const Prim*> prims;
    list_prims(stage_.root, prims);
    for (const Prim* prim : prims) {
      if (prim->is_camera()) read_camera(*prim);
    }
    for (const Prim* prim : prims) {
      for (const auto& [name, attribute] : prim->attributes) {
        if (attribute.is_animated() && !used_.contains(&attribute)) read_track(*prim, name, attribute);
      }
    }
    if (imported_.documents.empty()) refuse_empty();
    reduce();
    imported_.warnings = reading_.warnings();
    return std::move(imported_);
  }

 private:
  [[noreturn]] void refuse_empty() const {
    throw Problem(
        422, "nothing_to_import",
        std::string("The USD file has no camera and no animated attribute that a track can hold. ") +
            (stage_.has_composition
                 ? "Its references, payloads, sublayers, variants and clips are not opened: flatten it "
                   "with 'usdcat --flatten'."
                 : "Export it again with cameras and animation turned on."));
  }

  void add(std::string id, Document document, const Prim& prim, std::string_view attribute) {
    WorkWatch::step();
    document.header.set("meta", origin_json(prim, attribute));
    if (const auto rate = FrameRate::from_number(stage_.frames_per_second.value_or(0)))
      set_frame_rate(document, *rate);
    const std::string what =
        attribute.empty() ? "the camera " + in_quotes(prim.name) : in_quotes(prim.subject(attribute));
    imported_.documents.push_back({std::move(id), reading_.check(std::move(document), what)});
  }

  void read_camera(const Prim& prim) {
    if (!stage_.gives_units)
      reading_.warn("assumed",
                    "The file has no metersPerUnit, so its lengths were read as centimetres, USD's default");
    Document camera{Collection::cameras};
    camera.header.set("name", json_string(prim.name));
    camera.header.set("space", json_string(kSpaces.name_of(stage_.space)));
    read_pose(stage_, prim, camera, used_);
    read_lens(stage_, prim, lens_units_, camera, used_);
    add(ids_.make({id_part(prim.name, "camera")}), std::move(camera), prim, "");
  }

  void read_track(const Prim& prim, std::string_view name, const Attribute& attribute) {
    const std::string subject = prim.subject(name);
    std::optional<Values> values = read_any_values(stage_, prim, name);
    if (!values) {
      reading_.warn("dropped",
                    "Animation that a track cannot hold, such as that of text or geometry, was left out",
                    subject);
      return;
    }
    anim::CurveGroup group;
    values->add_to(group);
    const Span span = anim::align(group, anim::Dependence::linear, stage_.range, subject, reading_);
    TrackSpec spec = anim::merge(group, span, anim::Measure::length, subject, reading_);
    ValueForm form = spec.dimension == 1 && !attribute.is_array ? ValueForm::number : ValueForm::array;
    if (is_quaternion(attribute)) {
      form = ValueForm::quaternion;
      map_rows(spec, [](const Vector& q) { return to_vector(normalised(Quat(q[0], q[1], q[2], q[3]))); });
    }
    add(ids_.make({id_part(prim.name, "prim"), id_part(name, "value")}), track_document(spec, form), prim,
        name);
  }

  void reduce() {
    std::vector<ImportedDocument>& documents = imported_.documents;
    const auto share = [&](std::size_t done) {
      return static_cast<double>(done) / static_cast<double>(documents.size());
    };
    for (std::size_t i = 0; options_.reduce && i < documents.size(); ++i) {
      Checked& checked = documents[i].checked;
      if (checked.model.camera() || options_.channels == ChannelKeys::reduced)
        checked =
            with_few_keys(std::move(checked), options_, part_of(options_.progress, share(i), share(i + 1)));
    }
  }

  const ImportOptions& options_;
  std::optional<LensUnits> lens_units_;
  anim::Reading reading_;
  Stage stage_;
  IdMaker ids_;
  Used used_;
  Imported imported_;
};

bool recognises(Upload& file) { return trimmed(file.text()).starts_with(kMagic); }

Imported read(Upload& file, const ImportOptions& options) { return Importer(file.text(), options).run(); }

}  // namespace
}  // namespace usda

FileFormat usda_format() {
  constexpr ParameterInfo kLensUnitsParameter{"lens_units", "UNITS",
                                              "USD's lens lengths: tenths (of a scene unit), or mm"};
  return {{"usda", "USD text", ".usda", "model/vnd.usda"},
          FormatReader{Clue::signature, usda::recognises, usda::read,
                       ParameterList{kLensUnitsParameter, kChannelsParameter} + reduce_parameters()},
          FormatWriter{
              {Collection::cameras},
              write_usda,
              frame_parameters() + ParameterList{kSpaceParameter, kToleranceParameter, kLensUnitsParameter},
              StartTime::within_a_day,
              {.field_of_view = true,
               .focus_distance = true,
               .f_stop = true,
               .shift = true,
               .orthographic = true,
               .jumps = true}}};
}

}  // namespace keyrail
