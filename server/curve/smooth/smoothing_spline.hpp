#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "curve/smooth/band_matrix.hpp"
#include "curve/smooth/corridor.hpp"

namespace keyrail {

/// What a move must do at one of its ends.
struct MoveEnd {
  enum class Kind : std::uint8_t {
    free,
    pinned,   ///< It is at `value`.
    at_rest,  ///< It is at `value`, with no velocity and no acceleration.
    closed,   ///< It goes on smoothly at the other end, which must be closed too.
  };
  Kind kind = Kind::free;
  Vector value;
};

struct MoveEnds {
  MoveEnd first;
  MoveEnd last;
};

/// A cubic B-spline that trades its jerk against its distance from a corridor's samples. Inside, lengths are
/// in radii of the corridor, and times are shares of its duration.
class SmoothingSpline {
 public:
  /// The corridor must outlive the spline.
  SmoothingSpline(const Corridor& corridor, MoveEnds ends);

  /// Starts afresh, so call it first, and again whenever the corridor gains samples. `knots` are times of
  /// samples, from the first to the last. An end that is closed or at rest needs four spans between them.
  void set_knots(const std::vector<double>& knots);

  [[nodiscard]] std::size_t spans() const { return knots_.size() - 1; }
  [[nodiscard]] double length(std::size_t span) const { return lengths_[span + 2]; }
  /// A span has the samples from its own first one up to the next span's. The last one has the final sample
  /// too.
  [[nodiscard]] std::size_t first_sample(std::size_t span) const { return first_samples_[span]; }

  /// Minimises the integral of the squared jerk plus the sum of the samples' weighted squared distances.
  void fit(std::span<const double> weights);

  /// The squared distance from each sample, as a share of the room that the corridor has there.
  [[nodiscard]] std::span<const double> squared_gaps() const { return squared_gaps_; }
  /// It is constant within a span.
  [[nodiscard]] Vector jerk(std::size_t span) const;
  [[nodiscard]] std::vector<SmoothKey> keys() const;

 private:
  /// One number for each of the four coefficients that shape a span.
  using Four = std::array<double, 4>;
  /// A span's four basis functions, by rising power of the share of its time.
  using Basis = std::array<Four, 4>;

  void lay_out_spans();
  void take_samples();
  void evaluate_bases();
  void set_coefficients();
  [[nodiscard]] double combine(std::size_t span, const Four& factors, std::size_t component) const;
  void add_equations(std::size_t span, const std::array<Four, 4>& products, std::span<const double> pulls);
  template <std::size_t Dimension>
  void fit_in(std::span<const double> weights);
  template <std::size_t Dimension>
  void add_span(std::size_t span, std::span<const double> weights, std::span<double> pulls);
  template <std::size_t Dimension>
  void measure();

  const Corridor& corridor_;
  std::size_t dimension_;
  bool is_closed_;
  double seam_sign_ = 1;  ///< -1 if a closed rotation comes back as the opposite quaternion.
  Vector origin_;         ///< Values are relative to it, so that a component that never changes stays exact.
  MoveEnds ends_;

  std::vector<double> knots_;
  std::vector<double> lengths_;  ///< Of the spans, and of two more beyond each end.
  std::vector<Basis> bases_;
  std::vector<std::size_t> first_samples_;

  std::vector<Four> sample_bases_;
  std::vector<double> centres_;
  std::vector<double> tightness_;  ///< 1 / the squared room, which is less than the radius beside a step.
  std::vector<double> gaps_;       ///< From the spline to each centre.
  std::vector<double> squared_gaps_;

  std::vector<double> coefficients_;  ///< A closed spline repeats its first three at the end.
  std::size_t first_free_ = 0;
  std::size_t end_free_ = 0;
  BandMatrix matrix_;
  std::vector<double> corrections_;
};

}  // namespace keyrail
