#pragma once

#include <algorithm>
#include <optional>

#include "curve/spline/curve.hpp"

namespace keyrail {

/// Replaces the part of the curve `whole` between two times by that of `patch`. Both times must be breaks of
/// both curves. With no `from` the patch supplies the start, and with no `to` the end. The curves must be
/// open, have the same dimension and degree, and outlive this.
class Splice {
 public:
  Splice(const Curve& whole, const Curve& patch, std::optional<double> from, std::optional<double> to);

  /// Whether the first and the last new segment, where they meet the rest, have the bits of the old ones.
  [[nodiscard]] bool is_seamless() const;

  /// The result, which shares most of its memory with `whole`. It also shares the times of `like`, which may
  /// be null, if they are the same.
  [[nodiscard]] Curve curve(const Timeline* like = nullptr) const;

  /// Does the same to a table that has a row for each segment, or is empty if no row passes `is_used`.
  template <class Value, class IsUsed>
  [[nodiscard]] SharedRows<Value> rows(const SharedRows<Value>& whole, const SharedRows<Value>& patch,
                                       const IsUsed& is_used) const {
    std::vector<Value> added;
    if (!patch.empty()) patch.copy(added_.first, added_.end, added);
    added.resize(added_.end - added_.first);
    const auto uses_any = [&](std::size_t first, std::size_t end) {
      while (first < end && !is_used(whole[first])) ++first;
      return first < end;
    };
    if (std::ranges::none_of(added, is_used) &&
        (whole.empty() || !(uses_any(removed_.end, whole.size()) || uses_any(0, removed_.first))))
      return {};
    if (!whole.empty()) return whole.replaced(removed_.first, removed_.end, std::move(added));
    return SharedRows(std::vector<Value>(whole_.timeline().segments()))
        .replaced(removed_.first, removed_.end, std::move(added));
  }

 private:
  struct Segments {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] Segments segments_of(const Curve& curve) const;
  [[nodiscard]] Timeline times(const Timeline* like) const;
  [[nodiscard]] std::optional<double> magnitude() const;

  const Curve& whole_;
  const Curve& patch_;
  std::optional<double> from_;
  std::optional<double> to_;
  Segments removed_;  ///< Of the whole.
  Segments added_;    ///< Of the patch.
};

inline Curve splice(const Curve& whole, const Curve& patch, std::optional<double> from,
                    std::optional<double> to) {
  return Splice(whole, patch, from, to).curve();
}

}  // namespace keyrail
