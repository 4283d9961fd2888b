#include "format/poses/pose_writing.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <nlohmann/json.hpp>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// The names in `meta.images`, if the export has just one frame for each key that they came with.
std::vector<std::string> kept_names(const nlohmann::json& names, const ExportJob& job,
                                    const PoseFrames& frames) {
  const std::optional<FrameRate>& rate = job.document.keys.rate;
  const Span& span = job.excerpt.span;
  const auto is_text = [](const nlohmann::json& name) {
    return name.is_string() && !name.get_ref<const std::string&>().empty() &&
           name.get_ref<const std::string&>().find_first_of("\r\n") == std::string::npos;
  };
  const bool are_the_same =
      rate && job.excerpt.is_whole && names.is_array() && names.size() == frames.size() &&
      std::round(span.duration() * rate->fps()) + 1 == static_cast<double>(frames.size());
  if (!are_the_same || !std::ranges::all_of(names, is_text)) return {};
  return names.get<std::vector<std::string>>();
}

}  // namespace

PoseFrames::PoseFrames(const ExportJob& job, Space space, FrameRate default_rate,
                       std::size_t numbers_per_frame)
    : frames_(job, job.document.keys.rate.value_or(default_rate), numbers_per_frame),
      camera_(job.model.camera()),
      excerpt_(job.excerpt),
      space_(job.parameters.choice("space", kSpaces).value_or(space)),
      default_rate_(default_rate),
      was_rate_asked_(job.parameters.has("fps")) {}

Pose PoseFrames::inverse_pose(std::size_t i) const {
  const Pose forward = pose(i);
  const Quat back = conjugated(forward.rotation);
  return {forward.space, back * -forward.position, back};
}

void PoseFrames::warn_of_rate(std::vector<Warning>& warnings) const {
  if (was_rate_asked_ || size() == 1 || frames_.rate().fps() == default_rate_.fps()) return;
  warnings.push_back(
      {"assumed", "The file has " + number_text(frames_.rate().fps()) +
                      " poses per second, but does not record that. Give it as fps when you read the file."});
}

ImageFrames::ImageFrames(const ExportJob& job, Space space, std::vector<Warning>& warnings)
    : PoseFrames(job, space, FrameRate{}, Matrix{}.size() + 4) {
  warn_of_rate(warnings);
  // Users may edit `meta`, so anything of the wrong type is ignored.
  nlohmann::json kept = nlohmann::json::parse(kept_in_meta(job.document, "images").value_or("{}"));
  if (!kept.is_object()) kept = nlohmann::json::object();
  const auto number = [&](const char* name) { return kept[name].is_number() ? kept[name].get<double>() : 0; };
  aspect_ = job.model.camera()->spec().aspect;
  size_ = {std::round(number("width")), std::round(number("height"))};
  const bool is_kept = size_.width >= 1 && size_.height >= 1 && number("aspect") == aspect_ &&
                       !job.parameters.has("width") && !job.parameters.has("height");
  if (!is_kept) {
    size_ = picture_size(job, warnings);
    aspect_ = size_.width / size_.height;
  }
  names_ = std::make_shared<const std::vector<std::string>>(kept_names(kept["names"], job, *this));
}

std::string ImageFrames::name(std::size_t i, std::string_view folder) const {
  constexpr std::size_t kLeastDigits = 5;
  if (!names_->empty()) return (*names_)[i];
  const std::string number = std::to_string(i + 1);
  const std::size_t digits = std::max(kLeastDigits, std::to_string(size()).size());
  return std::string(folder) + "frame_" + std::string(digits - number.size(), '0') + number + ".png";
}

Pinhole ImageFrames::lens(std::size_t i) const {
  Frustum view = frustum(i);
  // The shift is in widths of the camera's own picture, which may be wider or narrower than this one.
  view.shift[0] *= view.aspect / aspect_;
  view.aspect = aspect_;
  return Pinhole::of(view, size_.width, size_.height);
}

bool ImageFrames::has_one_lens() const {
  const Pinhole first = lens(0);
  for (std::size_t i = 1; i < size(); ++i) {
    WorkWatch::step();
    if (lens(i) != first) return false;
  }
  return true;
}

ParameterList pose_frame_parameters() { return frame_parameters() + ParameterList{kSpaceParameter}; }

std::array<double, 12> matrix_rows(const Pose& pose) {
  const Matrix columns = pose.matrix();
  std::array<double, 12> rows{};
  for (std::size_t cell = 0; cell < rows.size(); ++cell) rows[cell] = columns[cell % 4 * 4 + cell / 4];
  return rows;
}

}  // namespace keyrail
