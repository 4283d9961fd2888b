#pragma once

// What the writers of the formats share.

#include "format/export.hpp"
#include "format/sections.hpp"

namespace keyrail {

/// The whole frames that cover a span. Where an end falls between two, the outer one shows that end, so it is
/// never lost.
class Frames {
 public:
  /// Throws a Problem if a file with `width` numbers a frame would be too large.
  Frames(const Span& span, FrameRate rate, std::size_t width, const Limits& limits);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double number(std::size_t i) const { return first_ + static_cast<double>(i); }
  [[nodiscard]] double time(std::size_t i) const;

 private:
  Span span_;
  FrameRate rate_;
  double first_ = 0;
  std::size_t size_ = 0;
};

/// The shortest texts that read back exactly.
void append_numbers(std::string& out, std::span<const double> numbers, std::string_view between);

/// Adds a warning if the camera has a focus distance of its own, for a format that has none.
void warn_of_lost_focus(const Camera& camera, std::vector<Warning>& warnings);

/// Adds a warning unless the span holds its ends, for a format that can only hold them.
void warn_of_lost_ends(const Span& span, std::vector<Warning>& warnings);

}  // namespace keyrail
