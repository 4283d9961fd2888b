#include "format/file_query.hpp"

#include <algorithm>

namespace keyrail {
namespace {

bool import_uses(FileFormat format, std::string_view parameter) {
  const auto among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, parameter) != names.end();
  };
  if (parameter == "format") return true;
  if (among({"ids", "channels"})) return format == FileFormat::gltf || format == FileFormat::glb;
  if (among({"tolerance", "angle_tolerance", "tangents"}))
    return format != FileFormat::obj && format != FileFormat::bpt;
  if (format == FileFormat::chan) return among({"fps", "space", "euler_order", "separator", "decimal"});
  return format == FileFormat::csv || (format == FileFormat::nerfstudio && parameter == "fps");
}

}  // namespace

std::vector<std::string_view> reduce_parameters() { return {"tolerance", "angle_tolerance", "tangents"}; }

std::optional<ShotOptions> read_reduce_options(const Query& query, const Limits& limits) {
  const std::optional<double> tolerance = query.positive("tolerance");
  if (tolerance) {
    return ShotOptions{
        {{*tolerance, limits.keys}, query.choice("tangents", kTangents).value_or(Tangents::smooth)},
        query.positive("angle_tolerance")};
  }
  for (const std::string_view name : reduce_parameters()) {
    if (!query.has(name)) continue;
    throw Problem::in_query("missing_parameter", "tolerance",
                            std::string(name) + " is for reducing keys, which needs a tolerance too.");
  }
  return std::nullopt;
}

std::vector<std::string_view> import_parameters() {
  std::vector<std::string_view> names = reduce_parameters();
  names.insert(names.end(), {"format", "ids", "channels", "fps", "space", "euler_order", "interpolation",
                             "kind", "separator", "decimal", "time_column"});
  return names;
}

ImportOptions read_import_options(const Query& query, const Limits& limits) {
  ImportOptions options{.format = query.choice("format", kFileFormats),
                        .limits = limits,
                        .reduce = read_reduce_options(query, limits),
                        .ids = query.choice("ids", kIdStyles).value_or(IdStyle::names),
                        .channels = query.choice("channels", kChannelKeys).value_or(ChannelKeys::exact),
                        .rate = query.frame_rate("fps"),
                        .space = query.choice("space", kSpaces),
                        .euler_order = query.choice("euler_order", kEulerOrders),
                        .interpolation = query.choice("interpolation", kInterpolations),
                        .kind = query.choice("kind", kTableKinds),
                        .separator = query.choice("separator", kSeparators),
                        .decimal = query.choice("decimal", kDecimalMarks)};
  if (query.has("time_column")) options.time_column = Query::spaced(*query.text("time_column"));
  if (options.channels == ChannelKeys::reduced && !options.reduce)
    throw Problem::in_query("missing_parameter", "tolerance", "channels=reduced needs a tolerance too.");
  return options;
}

void warn_of_ignored_parameters(const Query& query, Imported& imported) {
  for (const std::string_view name : import_parameters()) {
    if (query.has(name) && !import_uses(imported.format, name))
      imported.warnings.push_back(ignored_parameter(name, imported.format));
  }
}

Warning ignored_parameter(std::string_view parameter, FileFormat format) {
  return {"no_effect", in_quotes(parameter) + " has no effect on the format " +
                           in_quotes(kFileFormats.name_of(format)) + "."};
}

}  // namespace keyrail
