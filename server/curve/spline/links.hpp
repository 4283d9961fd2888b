#pragma once

#include <cstddef>
#include <span>

#include "curve/spline/timeline.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// The steps from each key of a checked spec to the next, a closing one included. Link i leaves key i.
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
  [[nodiscard]] double duration(std::size_t link) const { return end(link) - start(link); }
  [[nodiscard]] bool is_cut(std::size_t link) const { return spec_->cut[link + 1].value_or(false); }
  /// A cut is a step, which may take no time.
  [[nodiscard]] Interpolation scheme(std::size_t link) const {
    return is_cut(link) ? Interpolation::step : spec_->scheme(link);
  }

  /// A key's own setting. The first and last key of a seam are one key, and share what only one of them
  /// gives.
  template <class Column>
  [[nodiscard]] auto setting(const Column& column, std::size_t key) const {
    const auto own = column[key];
    if (!closed_ || has_closing_link() || is_given(own) || (key != 0 && key != size_)) return own;
    return column[size_ - key];
  }
  [[nodiscard]] Tcb tcb(std::size_t key) const;

  /// Everything of a timeline but its breaks and eases.
  [[nodiscard]] Timeline::Parts outline() const;

 private:
  static bool is_given(std::span<const double> row) { return !row.empty(); }
  static bool is_given(const std::optional<double>& number) { return number.has_value(); }

  const TrackSpec* spec_;
  std::size_t size_ = 0;
  double end_ = 0;
  bool closed_ = false;
};

}  // namespace keyrail
