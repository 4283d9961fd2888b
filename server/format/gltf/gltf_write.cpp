// A track or a camera as a glTF: one node, and one animation that moves it.

#include <algorithm>
#include <utility>

#include "camera/shot/shot_keys.hpp"
#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "format/export_parts.hpp"
#include "format/gltf/builder.hpp"
#include "format/gltf/float_keys.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail {
namespace gltf {
namespace {

/// The rest of the tolerance is for rounding to floats.
constexpr double kFittingShare = 0.7;

std::string array_json(std::span<const double> numbers) {
  std::string text;
  JsonWriter(text).numbers(numbers);
  return text;
}

/// The time that the file calls 0. glTF has none before that, and its floats cannot tell apart the frames of
/// a recording that is timed by the calendar.
double origin_of(const Span& span) {
  constexpr double kDay = 86'400;
  return span.start < 0 || span.start > kDay ? span.start : 0;
}

class Writer {
 public:
  Writer(const Model& model, const ExportOptions& options)
      : model_(model),
        options_(options),
        tolerance_(options.tolerance.value_or(Accuracy{}.tolerance)),
        origin_(origin_of(model.span())),
        node_{{{"name", json_string(options.name)}}} {}

  ExportedFile run(FileFormat container) && {
    if (model_.camera()) {
      add_camera(*model_.camera());
    } else {
      add_track();
    }
    members_.set("scene", "0");
    members_.set("scenes", R"([{"nodes":[0]}])");
    members_.set("nodes", '[' + node_.json() + ']');
    Header animation{{{"name", json_string(options_.name)}}};
    if (const Header own = extras(); !own.members.empty())
      animation.set("extras", R"({"keyrail":)" + own.json() + '}');
    std::string bytes = std::move(builder_).finish(std::move(members_), std::move(animation), container);
    return {section_pieces({{std::move(bytes)}}), max_error_, warnings()};
  }

 private:
  [[nodiscard]] PlainOptions plain_options(std::size_t components) const {
    // A cubic key has a time, a value and two tangents.
    const std::size_t most =
        std::min(options_.limits.keys, options_.limits.reply_numbers / (1 + 3 * components));
    return {{kFittingShare * tolerance_, most}, options_.style};
  }

  TrackSpec as_floats(const PlainKeys& exact, double unit = 1) {
    PlainKeys keys = float_keys(exact, origin_, tolerance_ * unit);
    // A spline needs two keys.
    if (keys.spec.keys() == 1) {
      TrackSpec single{{.interpolation = Interpolation::step}};
      single.add_key(keys.spec.times.front(), keys.spec.value(0));
      keys.spec = std::move(single);
    }
    has_tangents_ = has_tangents_ || keys.spec.settings.interpolation == Interpolation::hermite;
    max_error_ = std::max(max_error_, keys.max_error / unit);
    return std::move(keys.spec);
  }

  void animate(NodeProperty property, const PlainKeys& exact) {
    const TrackSpec keys = as_floats(exact);
    const std::string_view path = kNodeProperties.name_of(property);
    Vector first(keys.value(0));
    node_.set(path, array_json(property == NodeProperty::rotation ? first / norm(first) : first));
    builder_.add_channel(keys, property == NodeProperty::weights ? 1 : keys.dimension,
                         R"({"node":0,"path":)" + json_string(path) + '}');
  }

  /// Weights need a mesh with as many morph targets. This one is a triangle that none of them changes.
  void add_morph_mesh(std::size_t targets) {
    constexpr std::array<double, 9> kTriangle{0, 0, 0, 1, 0, 0, 0, 1, 0};
    std::string mesh;
    JsonWriter json(mesh);
    json.begin_array().begin_object().key("primitives").begin_array().begin_object();
    json.key("attributes")
        .begin_object()
        .key("POSITION")
        .number(builder_.add_accessor(kTriangle, 3))
        .end_object();
    const std::size_t unchanged = builder_.add_accessor(std::array<double, kTriangle.size()>{}, 3);
    json.key("targets").begin_array();
    for (std::size_t i = 0; i < targets; ++i)
      json.begin_object().key("POSITION").number(unchanged).end_object();
    json.end_array().end_object().end_array().end_object().end_array();
    members_.set("meshes", std::move(mesh));
    node_.set("mesh", "0");
  }

  void add_track() {
    const std::size_t dimension = model_.rotation() ? 4 : model_.track()->dimension();
    NodeProperty usual = dimension == 3 ? NodeProperty::translation : NodeProperty::weights;
    if (model_.rotation()) usual = NodeProperty::rotation;
    const NodeProperty property = options_.property.value_or(usual);
    if (property != usual && (usual != NodeProperty::translation || property == NodeProperty::rotation)) {
      throw Problem::in_query("bad_parameter", "property",
                              "This track does not suit that property. It can be a node's " +
                                  std::string(kNodeProperties.name_of(usual)) + ".");
    }
    const PlainOptions options = plain_options(dimension);
    if (property == NodeProperty::weights) add_morph_mesh(dimension);
    animate(property, model_.rotation() ? plain_keys(*model_.rotation(), options)
                                        : plain_keys(bezier_path(*model_.track(), options.source_accuracy()),
                                                     Metric::distance, options));
  }

  void add_camera(const Camera& camera) {
    PlainShot shot = plain_keys(camera, Space::gltf, plain_options(8));
    animate(NodeProperty::translation, shot.position);
    animate(NodeProperty::rotation, shot.rotation);
    const Frustum frustum = camera.frustum(camera.span().start, Space::gltf);
    const Header perspective{{{"yfov", json_number(frustum.fov * kRadiansPerDegree)},
                              {"aspectRatio", json_number(frustum.aspect)},
                              {"znear", json_number(frustum.near)},
                              {"zfar", json_number(frustum.far)}}};
    const Header lens{{{"name", json_string(options_.name)},
                       {"type", R"("perspective")"},
                       {"perspective", perspective.json()}}};
    members_.set("cameras", '[' + lens.json() + ']');
    node_.set("camera", "0");
    if (stands_still(shot.fov.spec)) return;

    map_rows(shot.fov.spec, [](const Vector& degrees) { return degrees * kRadiansPerDegree; });
    shot.fov.max_error *= kRadiansPerDegree;
    const std::string extension = json_string(kPointerExtension);
    builder_.add_channel(as_floats(shot.fov, kRadiansPerDegree), 1,
                         R"({"path":"pointer","extensions":{)" + extension +
                             R"(:{"pointer":"/cameras/0/perspective/yfov"}}})");
    members_.set("extensionsUsed", '[' + extension + ']');
  }

  /// What Keyrail needs to read the file back as it was.
  [[nodiscard]] Header extras() const {
    Header own;
    const Span& span = model_.span();
    if (origin_ != 0) own.set("time_offset", json_number(origin_));
    if (span.before != Extrapolation::hold)
      own.set("before", json_string(kExtrapolations.name_of(span.before)));
    if (span.after != Extrapolation::hold) own.set("after", json_string(kExtrapolations.name_of(span.after)));
    if (model_.is_scalar()) own.set("scalar", "true");
    return own;
  }

  [[nodiscard]] std::vector<Warning> warnings() const {
    std::vector<Warning> all;
    if (origin_ != 0)
      all.push_back(
          {"shifted", "glTF cannot hold these times, so its 0 stands for " + number_text(origin_) + "."});
    if (max_error_ > tolerance_) {
      all.push_back(
          {"imprecise", "glTF's 32-bit numbers raise the error to " + number_text(max_error_) +
                            ". Move the motion nearer to the origin and to time 0, or export a CSV."});
    }
    if (has_tangents_)
      all.push_back(
          {"tangents",
           "Blender's importer ignores a glTF's tangents. For Blender, set interpolation to linear."});
    if (model_.camera()) warn_of_lost_focus(*model_.camera(), all);
    warn_of_lost_ends(model_.span(), all);
    return all;
  }

  const Model& model_;
  const ExportOptions& options_;
  double tolerance_;
  double origin_;
  Builder builder_;
  Header members_;
  Header node_;
  double max_error_ = 0;
  bool has_tangents_ = false;
};

}  // namespace
}  // namespace gltf

ExportedFile export_gltf(const Model& model, FileFormat container, const ExportOptions& options) {
  return gltf::Writer(model, options).run(container);
}

}  // namespace keyrail
