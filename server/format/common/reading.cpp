#include "format/common/reading.hpp"

#include <utility>

#include "document/change/build.hpp"
#include "document/change/reduced.hpp"
#include "model/read.hpp"

namespace keyrail {

ParameterList reduce_parameters() {
  return {kToleranceParameter,
          {"angle_tolerance", "E", "Another tolerance for the degrees, when reducing"},
          {"tangents", "KIND", "When reducing: smooth (the default), or broken for fewer keys"}};
}

std::optional<ShotOptions> read_reduce_options(const Parameters& parameters, const Limits& limits) {
  if (const std::optional<double> tolerance = parameters.positive("tolerance")) {
    return ShotOptions{
        {{*tolerance, limits.keys}, parameters.choice("tangents", kTangents).value_or(Tangents::smooth)},
        parameters.positive("angle_tolerance")};
  }
  for (const ParameterInfo& parameter : reduce_parameters()) {
    if (!parameters.has(parameter.name)) continue;
    throw Problem::in_query(
        "missing_parameter", "tolerance",
        std::string(parameter.name) + " is for reducing keys, which needs a tolerance too.");
  }
  return std::nullopt;
}

Imported single_document(Checked checked, std::vector<Warning> warnings, const ImportOptions& options) {
  warnings.insert(warnings.end(), checked.warnings.begin(), checked.warnings.end());
  if (options.reduce && !checked.model.surface())
    checked = with_few_keys(std::move(checked), options, options.progress);
  Imported imported{.warnings = std::move(warnings)};
  imported.documents.push_back({options.prefix, std::move(checked)});
  return imported;
}

Checked with_few_keys(Checked checked, const ImportOptions& options, const Progress& progress) {
  ShotOptions within = *options.reduce;
  within.lengths.progress = progress;
  ReducedDocument reduced = reduce_document(checked.document, checked.model, within);
  if (reduced.channels.empty()) return checked;
  return check_document(std::move(reduced.document), {}, options.limits);
}

void set_frame_rate(Document& document, FrameRate rate) {
  document.header.set("fps", json_number(rate.fps()));
  document.keys.rate = FrameRate::from_number(rate.fps());
}

}  // namespace keyrail
