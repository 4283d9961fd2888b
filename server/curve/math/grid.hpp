#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace keyrail {

/// Frames per second, kept as a fraction so that NTSC frame times are exact.
struct FrameRate {
  double frames = 24;
  double seconds = 1;

  /// 23.976, 29.97, 59.94 and their like become the NTSC fractions. Empty unless positive and finite.
  static std::optional<FrameRate> from_number(double fps);
  /// A number, or a fraction such as "30000/1001".
  static std::optional<FrameRate> parse(std::string_view text);

  [[nodiscard]] double fps() const { return frames / seconds; }
  [[nodiscard]] double time_of(double frame) const { return frame * seconds / frames; }
};

/// Evenly spaced numbers. Each is computed from its index with one rounding where possible, so that
/// steps of 0.1 pass through 0.3 and frame 5 falls on the key at frame 5.
class Grid {
 public:
  /// `count` numbers, both ends included. A single one is `from`.
  static Grid counted(double from, double to, std::size_t count);
  /// From `from` up to and including `to`, which must not be less. Throws TooMuch if that makes more than
  /// `most` numbers.
  static Grid stepped(double from, double to, double step, std::size_t most);
  static Grid framed(double from, double to, FrameRate rate, std::size_t most);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double operator[](std::size_t i) const {
    return i + 1 == size_ ? last_ : unclamped(static_cast<double>(i));
  }
  /// Writes the numbers from index `first` on.
  void fill(std::size_t first, std::span<double> out) const;

 private:
  [[nodiscard]] double unclamped(double i) const { return origin_ + (offset_ + i * stride_) / divisor_; }

  double origin_ = 0;
  double offset_ = 0;
  double stride_ = 0;
  double divisor_ = 1;
  double last_ = 0;
  std::size_t size_ = 0;
};

}  // namespace keyrail
