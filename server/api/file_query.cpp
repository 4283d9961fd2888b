#include "api/file_query.hpp"

namespace keyrail {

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

}  // namespace keyrail
