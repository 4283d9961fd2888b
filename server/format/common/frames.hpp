#pragma once

// For formats that hold one pose per frame.

#include <optional>
#include <vector>

#include "format/common/writing.hpp"

namespace keyrail {

/// `fps` and `count`, which ExportFrames reads.
ParameterList frame_parameters();

/// The frames of an export. With `fps` they are the whole frames that cover the excerpt: where one of its
/// ends falls between two frames, the outer frame shows that end. With `count` they are spread evenly over
/// it.
class ExportFrames {
 public:
  /// `default_rate` holds if neither parameter is given. Throws a Problem if the file would be too large.
  ExportFrames(const ExportJob& job, FrameRate default_rate, std::size_t numbers_per_frame);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] FrameRate rate() const { return rate_; }
  /// Frame i's number in the file.
  [[nodiscard]] double number(std::size_t i) const { return first_ + static_cast<double>(i); }
  /// The document's time that frame i shows.
  [[nodiscard]] double time(std::size_t i) const;
  /// The frame number in the file, perhaps a fraction, of one of the document's times.
  [[nodiscard]] double number_at(double time) const { return excerpt_.file_time(time) * rate_.fps(); }

 private:
  Excerpt excerpt_;
  FrameRate rate_;
  double first_ = 0;
  std::size_t size_ = 0;
  std::vector<double> jumps_;  ///< Kept only if moving the times could round a frame to before its jump.
};

/// The document's own `fps`, or else 24: the default for a format that records its rate.
FrameRate own_rate(const ExportJob& job);

/// For a format that does not record its rate: warns if the frames are not at the one that its reader
/// assumes, or not at the document's.
void warn_of_unrecorded_rate(const ExportJob& job, const ExportFrames& frames,
                             std::vector<Warning>& warnings);

/// In pixels.
struct PictureSize {
  double width = 0;
  double height = 0;
};

/// `width` and `height`, which picture_size() reads.
ParameterList size_parameters();

/// The size that the parameters give. The camera's aspect supplies a missing side. With neither, it is `kept`
/// if that still has the camera's aspect, and else 1080 high. Warns if the size has another aspect.
PictureSize picture_size(const ExportJob& job, std::vector<Warning>& warnings,
                         std::optional<PictureSize> kept = {});

}  // namespace keyrail
