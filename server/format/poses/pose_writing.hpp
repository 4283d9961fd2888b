#pragma once

// What the writers of pose files share.

#include <memory>
#include <string>
#include <vector>

#include "format/common/frames.hpp"
#include "format/poses/pinhole.hpp"

namespace keyrail {

/// A camera's poses on the frames of an export. A copy holds all that it needs, so it can be streamed.
class PoseFrames {
 public:
  /// The parameter `space` overrides the format's. The default rate is the document's, or else
  /// `default_rate`.
  PoseFrames(const ExportJob& job, Space space, FrameRate default_rate, std::size_t numbers_per_frame);

  [[nodiscard]] std::size_t size() const { return frames_.size(); }
  /// The time in the file.
  [[nodiscard]] double time(std::size_t i) const { return excerpt_.file_time(frames_.time(i)); }
  /// Camera to world.
  [[nodiscard]] Pose pose(std::size_t i) const { return excerpt_.pose(*camera_, frames_.time(i), space_); }
  [[nodiscard]] Pose inverse_pose(std::size_t i) const;
  [[nodiscard]] Frustum frustum(std::size_t i) const { return camera_->frustum(frames_.time(i), space_); }

  /// For a format with no times: warns if its reader would assume another rate.
  void warn_of_rate(std::vector<Warning>& warnings) const;

 private:
  ExportFrames frames_;
  CameraPtr camera_;
  Excerpt excerpt_;
  Space space_;
  FrameRate default_rate_;
  bool was_rate_asked_;
};

/// The same with each frame's image: its name, and its lens in pixels.
class ImageFrames : public PoseFrames {
 public:
  /// Reads `width` and `height`, and adds the warnings about them and about the rate.
  ImageFrames(const ExportJob& job, Space space, std::vector<Warning>& warnings);

  /// The names that an import kept, if the frames are those images. Otherwise `folder` and then
  /// frame_00001.png, frame_00002.png, ...
  [[nodiscard]] std::string name(std::size_t i, std::string_view folder = "") const;
  [[nodiscard]] Pinhole lens(std::size_t i) const;
  [[nodiscard]] bool has_one_lens() const;

 private:
  PictureSize size_;
  double aspect_ =
      1;  ///< Of the view. It is that of `size_`, unless an import had pixels that are not square.
  std::shared_ptr<const std::vector<std::string>> names_;
};

/// `fps`, `count` and `space`.
ParameterList pose_frame_parameters();

/// The first three rows of a pose's matrix, row after row.
std::array<double, 12> matrix_rows(const Pose& pose);

}  // namespace keyrail
