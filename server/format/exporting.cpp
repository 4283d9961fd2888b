#include "format/exporting.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "format/file_query.hpp"
#include "format/mesh_writer.hpp"
#include "format/sampling.hpp"
#include "format/surface_files.hpp"
#include "surface/surface.hpp"

namespace keyrail {
namespace {

bool is_among(std::string_view name, std::span<const std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

/// A grid of frames or steps may stop short of the range's end, and a file must not.
void add_last_time(SampleTimes& times, double end) {
  constexpr double kOnTheGrid = 1e-4;
  const Grid* grid = std::get_if<Grid>(&times.places);
  if (grid == nullptr || times.by_distance != nullptr || (*grid)[grid->size() - 1] >= end) return;
  std::vector<double> list(grid->size());
  grid->fill(0, list);
  if (list.size() > 1 && end - list.back() < kOnTheGrid * (list[1] - list[0])) list.pop_back();
  list.push_back(end);
  times.places = std::make_shared<const std::vector<double>>(std::move(list));
}

ExportedFile export_csv(const ExportSource& source, const Query& given, const Limits& limits) {
  constexpr std::array<std::string_view, 6> kChoosers{"at", "count", "step", "fps", "tolerance", "by"};
  Query query;
  for (const std::string_view name : sample_parameters(Collection::cameras)) {
    if (name != "format" && given.has(name)) query.add(std::string(name), std::string(*given.text(name)));
  }
  query.allow_only(sample_parameters(source.document.collection));
  if (std::ranges::none_of(kChoosers, [&](std::string_view name) { return query.has(name); }))
    query.add("fps", json_number(source.document.keys.rate.value_or(FrameRate{}).fps()));
  const Camera* camera = source.model.camera().get();
  if (camera != nullptr && camera->spec().focus_distance && !query.has("fields"))
    query.add("fields", "position,rotation,fov,focus_distance");

  SampleQuery sampling(query, limits, SampleFormat::csv);
  SampleTable table = sampling.table(source.model);
  if (query.has("fps") || query.has("step"))
    add_last_time(table.times, query.number("to").value_or(source.model.span().end));
  sampling.check_for_overflow(table);
  return {sample_pieces(std::move(table), sampling.style())};
}

/// A track that came from a glTF goes back as what it was.
std::optional<NodeProperty> imported_property(const ExportSource& source) {
  const Member* meta = source.document.header.find("meta");
  if (meta == nullptr || !meta->json.starts_with(R"({"gltf":)") || !source.model.track() ||
      source.model.track()->dimension() != 3)
    return std::nullopt;
  for (const NodeProperty property : {NodeProperty::scale, NodeProperty::weights}) {
    if (meta->json.ends_with(R"("path":)" + json_string(kNodeProperties.name_of(property)) + "}}"))
      return property;
  }
  return std::nullopt;
}

ExportOptions read_options(const ExportSource& source, FileFormat format, const Query& query,
                           const Limits& limits) {
  ExportOptions options{.name = name_of(source.document).value_or(std::string(source.id)),
                        .limits = limits,
                        .tolerance = query.positive("tolerance"),
                        .style = query.choice("interpolation", kKeyStyles).value_or(KeyStyle::keep),
                        .property = query.choice("property", kNodeProperties),
                        .rate = query.frame_rate("fps"),
                        .space = query.choice("space", kSpaces),
                        .euler_order = query.choice("euler_order", kEulerOrders)};
  if (!options.property) options.property = imported_property(source);
  // A .chan does not record its rate, so it keeps to the one that a reader will assume.
  if (!options.rate && format != FileFormat::chan) options.rate = source.document.keys.rate;
  return options;
}

/// At its usual resolution. The surface's own routes take a finer one.
ExportedFile export_surface(const ExportSource& source, FileFormat format, const Limits& limits) {
  const Surface& surface = *source.model.surface();
  if (format == FileFormat::obj) return {surface_obj(surface, limits)};
  if (format == FileFormat::glb) return {mesh_glb(surface.mesh({}, {limits.reply_numbers}).mesh, source.id)};
  throw Problem::in_query("bad_parameter", "format", "For a surface, choose obj, glb or json.");
}

ExportedFile write_file(const ExportSource& source, FileFormat format, const Query& query,
                        const Limits& limits) {
  const std::string name(kFileFormats.name_of(format));
  if (format == FileFormat::json)
    return {document_pieces(source.document, {{{"id", json_string(source.id)}}}), 0};
  if (source.model.surface()) return export_surface(source, format, limits);
  if (format == FileFormat::obj || format == FileFormat::bpt)
    throw Problem::in_query("bad_parameter", "format",
                            name + " is for surfaces. Choose gltf, glb, csv or json.");
  if (format == FileFormat::csv) return export_csv(source, query, limits);
  const ExportOptions options = read_options(source, format, query, limits);
  if (format == FileFormat::gltf || format == FileFormat::glb)
    return export_gltf(source.model, format, options);
  const CameraPtr& camera = source.model.camera();
  if (!camera)
    throw Problem::in_query("bad_parameter", "format",
                            name + " holds a camera. For a track, choose gltf, glb, csv or json.");
  if (format == FileFormat::usda) return export_usda(camera, options);
  ExportedFile file =
      format == FileFormat::chan ? export_chan(camera, options) : export_nerfstudio(camera, options);
  const std::optional<FrameRate>& own = source.document.keys.rate;
  if (!options.rate && own && own->fps() != FrameRate{}.fps())
    file.warnings.push_back({"assumed", "The frames are 24 a second. For the camera's own, set fps to " +
                                            number_text(own->fps()) + "."});
  return file;
}

}  // namespace

std::vector<std::string_view> export_parameters() {
  std::vector<std::string_view> names = sample_parameters(Collection::cameras);
  names.insert(names.end(), {"interpolation", "property"});
  return names;
}

bool export_uses(FileFormat format, std::string_view parameter) {
  using Names = std::initializer_list<std::string_view>;
  if (parameter == "format") return true;
  switch (format) {
    case FileFormat::gltf:
    case FileFormat::glb:
      return is_among(parameter, Names{"tolerance", "interpolation", "property"});
    case FileFormat::csv:
      return is_among(parameter, sample_parameters(Collection::cameras));
    case FileFormat::chan:
      return is_among(parameter, Names{"fps", "space", "euler_order"});
    case FileFormat::usda:
      return is_among(parameter, Names{"fps", "space", "tolerance"});
    default:
      return format == FileFormat::nerfstudio && parameter == "fps";
  }
}

ExportedFile export_file(const ExportSource& source, FileFormat format, const Query& query,
                         const Limits& limits) {
  ExportedFile file = write_file(source, format, query, limits);
  for (const std::string_view name : export_parameters()) {
    if (query.has(name) && !export_uses(format, name))
      file.warnings.push_back(ignored_parameter(name, format));
  }
  return file;
}

}  // namespace keyrail
