#pragma once

#include <cstddef>
#include <span>

#include "curve/math/vector.hpp"
#include "curve/spline/timeline.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// A checked spec, seen as pairs of neighbouring keys. Link i goes from key i to the next. A closed track may
/// have one more link, from the last key back to the first.
class Links {
 public:
  /// Throws SpecError. The spec must outlive this.
  explicit Links(const TrackSpec& spec);

  [[nodiscard]] const TrackSpec& spec() const { return *spec_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] bool has_closing_link() const { return size_ == spec_->keys(); }

  /// The key that a link arrives at.
  [[nodiscard]] std::size_t target(std::size_t link) const {
    return link + 1 == spec_->keys() ? 0 : link + 1;
  }
  [[nodiscard]] double start(std::size_t link) const { return spec_->times[link]; }
  [[nodiscard]] double end(std::size_t link) const {
    return link + 1 == size_ ? end_ : spec_->times[link + 1];
  }
  /// The value that a link arrives at: its target's, plus whole turns if it closes a track of angles.
  [[nodiscard]] std::span<const double> end_value(std::size_t link) const {
    return link + 1 == spec_->keys() ? std::span<const double>(closing_value_) : spec_->value(link + 1);
  }
  [[nodiscard]] double duration(std::size_t link) const { return end(link) - start(link); }
  [[nodiscard]] bool is_cut(std::size_t link) const { return spec_->cut[link + 1].value_or(false); }
  /// A link that ends in a cut is a step. It may have no duration.
  [[nodiscard]] Interpolation scheme(std::size_t link) const {
    return is_cut(link) ? Interpolation::step : spec_->scheme(link);
  }

  /// A key's entry in one of the spec's columns. When the last key of a closed track stands for the first, a
  /// setting that only one of the two gives applies to both.
  template <class Column>
  [[nodiscard]] auto setting(const Column& column, std::size_t key) const {
    const auto own = column[key];
    if (!closed_ || has_closing_link() || is_given(own) || (key != 0 && key != size_)) return own;
    return column[size_ - key];
  }
  [[nodiscard]] Tcb tcb(std::size_t key) const;

  /// The parts of the track's timeline, except for its breaks and eases.
  [[nodiscard]] Timeline::Parts outline() const;

 private:
  static bool is_given(std::span<const double> row) { return !row.empty(); }
  static bool is_given(const std::optional<double>& number) { return number.has_value(); }

  const TrackSpec* spec_;
  std::size_t size_ = 0;
  double end_ = 0;
  bool closed_ = false;
  Vector closing_value_;
};

}  // namespace keyrail
