#include "format/common/frames.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

/// How far a time may miss its frame, in frames. Times that have been through a glTF are 32-bit floats.
double frame_slack(double frame) {
  constexpr double kLeastSlack = 1e-9;
  constexpr double kMostSlack = 0.01;
  return std::min(kMostSlack, kLeastSlack + std::numeric_limits<float>::epsilon() * std::abs(frame));
}

/// Video encoders need even sides.
double even(double pixels) { return 2 * std::max(1.0, std::round(pixels / 2)); }

bool has_aspect(const PictureSize& size, double aspect) {
  constexpr double kRoundingPixels = 1.5;
  return std::abs(size.width - size.height * aspect) <= kRoundingPixels * std::max(1.0, aspect);
}

}  // namespace

ParameterList frame_parameters() {
  return {kFpsParameter, {"count", "N", "This many frames, spread evenly, in place of a frame rate"}};
}

ExportFrames::ExportFrames(const ExportJob& job, FrameRate default_rate, std::size_t numbers_per_frame)
    : excerpt_(job.excerpt), rate_(job.parameters.frame_rate("fps").value_or(default_rate)) {
  constexpr double kLargestFrame = 1e15;
  const auto most = static_cast<std::int64_t>(job.limits.reply_numbers);
  const std::optional<std::int64_t> wanted = job.parameters.integer("count", 1, most);
  if (wanted && job.parameters.has("fps"))
    throw Problem::in_query("conflicting_parameters", "count", "Give either fps or count, not both.");
  const Span& span = excerpt_.span;
  if (wanted > 1 && span.duration() > 0) rate_ = {static_cast<double>(*wanted - 1), span.duration()};

  const double start = number_at(span.start);
  const double end = number_at(span.end);
  first_ = wanted ? std::round(start) : std::floor(start + frame_slack(start));
  const double count =
      wanted ? static_cast<double>(*wanted)
             : std::max(span.duration() > 0 ? 2.0 : 1.0, std::ceil(end - frame_slack(end)) - first_ + 1);
  // Counted frames begin exactly at the start, so that moves onto a whole frame.
  if (wanted) excerpt_.start = rate_.time_of(first_);
  const bool fits = count * static_cast<double>(numbers_per_frame) <= static_cast<double>(most);
  if (!fits || std::abs(first_) >= kLargestFrame || !std::isfinite(start + end)) {
    throw Problem::in_query(
        "reply_too_large", wanted ? "count" : "fps",
        "The file would have more than " + std::to_string(most) +
            " numbers, or frame numbers too large to count. Ask for fewer frames, or for a "
            "part with from and to, or export a glTF.");
  }
  size_ = static_cast<std::size_t>(count);
  if (excerpt_.start != span.start || wanted) jumps_ = jump_times(job.model, span);
}

double ExportFrames::time(std::size_t i) const {
  constexpr double kRoundingFrames = 1e-5;
  const Span& span = excerpt_.span;
  if (i > 0 && i + 1 == size_) return span.end;
  const double time = std::clamp(excerpt_.document_time(rate_.time_of(number(i))), span.start, span.end);
  const auto jump = std::ranges::lower_bound(jumps_, time);
  return jump != jumps_.end() && *jump - time < rate_.time_of(kRoundingFrames) ? *jump : time;
}

FrameRate own_rate(const ExportJob& job) { return job.document.keys.rate.value_or(FrameRate{}); }

void warn_of_unrecorded_rate(const ExportJob& job, const ExportFrames& frames,
                             std::vector<Warning>& warnings) {
  if (job.parameters.has("fps") || frames.size() == 1) return;
  const std::string rate = "The file has " + number_text(frames.rate().fps()) + " frames per second";
  const std::optional<FrameRate>& own = job.document.keys.rate;
  if (job.parameters.has("count")) {
    warnings.push_back(
        {"assumed", rate + ", but does not record that. Give it as fps when you read the file."});
  } else if (own && own->fps() != frames.rate().fps()) {
    warnings.push_back(
        {"assumed", rate + ". For the camera's own, set fps to " + number_text(own->fps()) + "."});
  }
}

ParameterList size_parameters() {
  return {{"width", "PIXELS", "The picture's width, for a format that records it"},
          {"height", "PIXELS", "The picture's height (default: 1080)"}};
}

PictureSize picture_size(const ExportJob& job, std::vector<Warning>& warnings,
                         std::optional<PictureSize> kept) {
  constexpr std::int64_t kMostPixels = 1'000'000;
  constexpr double kDefaultHeight = 1080;
  const double aspect = job.model.camera()->spec().aspect;
  const std::optional<std::int64_t> width = job.parameters.integer("width", 1, kMostPixels);
  const std::optional<std::int64_t> height = job.parameters.integer("height", 1, kMostPixels);
  if (!width && !height && kept && has_aspect(*kept, aspect)) return *kept;
  PictureSize size{static_cast<double>(width.value_or(0)), static_cast<double>(height.value_or(0))};
  if (!height) size.height = width ? even(size.width / aspect) : kDefaultHeight;
  if (!width) size.width = even(size.height * aspect);
  if (width && height && !has_aspect(size, aspect)) {
    warnings.push_back(
        {"assumed", "The camera's aspect is " + roughly(aspect) + ", and that of width and height " +
                        roughly(size.width / size.height) +
                        ". The vertical field of view was kept, so the horizontal one changed."});
  }
  return size;
}

}  // namespace keyrail
