// The eases that are formulas (Penner, "Programming Macromedia Flash MX", 2002) and CSS's keywords.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "curve/ease/ease.hpp"
#include "curve/math/polynomial.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {
namespace {

using std::numbers::pi;

/// An ease as a formula of u.
struct EaseFormula {
  std::function<Jet(double)> jet;
  /// Writes jet(u).value for each of at most kBlockRows numbers. `out` may be those numbers.
  std::function<void(std::span<const double> u, double* out)> values;
};

/// The compiler drops the derivatives from the loop, and vectorises it unless it has a library call.
template <class At>
EaseFormula formula_of(At at) {
  return {at, [at](std::span<const double> u, double* out) {
            simd_for(u.size(), [=](std::size_t i) { out[i] = at(u[i]).value; });
          }};
}

template <Jet (*At)(double)>
EaseFormula formula_of() {
  return formula_of([](double u) { return At(u); });
}

class FormulaEase final : public Ease {
 public:
  FormulaEase(EaseFormula formula, std::vector<double> joins)
      : formula_(std::move(formula)), breaks_(std::move(joins)) {
    add_turning_points();
  }

  [[nodiscard]] Jet at(double u, Side side) const override {
    const bool before_break = side == Side::arriving && std::ranges::binary_search(breaks_, u);
    Jet progress = formula_.jet(u);
    if (before_break) {
      const Jet earlier = formula_.jet(std::nextafter(u, 0.0));
      if (std::isfinite(progress.d1)) progress = {progress.value, earlier.d1, earlier.d2, earlier.d3};
    }
    if (u == 0 || u == 1) progress.value = u;
    return progress;
  }

  void to_progress(std::span<double> shares) const override {
    for_blocks(shares, 1, shares, [this](std::span<const double> block, std::span<double> out) {
      std::array<double, kBlockRows> found;
      formula_.values(block, found.data());
      simd_for(out.size(), [out, progress = found.data()](std::size_t i) {
        const double u = out[i];
        const double inside = progress[i];
        out[i] = u * (1 - u) == 0 ? u : inside;
      });
    });
  }

  [[nodiscard]] std::vector<double> breaks() const override { return breaks_; }

 private:
  /// Adds a break wherever the ease turns round, at the first double where the slope has its new sign.
  void add_turning_points() {
    constexpr int kProbes = 509;
    constexpr double kAtAnEnd = 1e-6;
    const auto rises = [&](double u) { return formula_.jet(u).d1 >= 0; };
    for (int i = 0; i < kProbes; ++i) {
      double low = std::max(kAtAnEnd, 1.0 * i / kProbes);
      double high = std::min(1 - kAtAnEnd, (i + 1.0) / kProbes);
      if (rises(low) == rises(high)) continue;
      for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2) {
        (rises(middle) == rises(low) ? low : high) = middle;
      }
      breaks_.push_back(high);
    }
    std::ranges::sort(breaks_);
  }

  EaseFormula formula_;
  std::vector<double> breaks_;
};

/// Of degree 5 at most.
EaseFormula polynomial(Polynomial p) {
  return {[p](double u) { return p.jet(u); },
          [terms = std::array{p[0], p[1], p[2], p[3], p[4], p[5]}](std::span<const double> u, double* out) {
            simd_for(u.size(), [=](std::size_t i) {
              const double x = u[i];
              out[i] =
                  ((((terms[5] * x + terms[4]) * x + terms[3]) * x + terms[2]) * x + terms[1]) * x + terms[0];
            });
          }};
}

/// Here and in circ(), the formula is arranged to avoid cancellation near 0.
Jet sine(double u) {
  constexpr double kRate = pi / 2;
  const auto [s, c] = sine_cosine(kRate * u);
  return compose({s * s / (1 + c), s, c, -s}, {0, kRate});
}

/// 2^(10u - 10), stretched by a thousandth so that it starts from 0 instead of jumping there.
Jet expo(double u) {
  constexpr double kFloor = 1.0 / 1024;
  const double e = std::exp2(10 * u - 10) / (1 - kFloor);
  return compose({e - kFloor / (1 - kFloor), e, e, e}, {0, 10 * std::numbers::ln2});
}

Jet circ(double u) {
  const double root = std::sqrt((1 - u) * (1 + u));
  const double cube = root * root * root;
  return {u * u / (1 + root), u / root, 1 / cube, 3 * u / (cube * root * root)};
}

EaseFormula back(double overshoot) { return polynomial({0, 0, -overshoot, overshoot + 1}); }

EaseFormula elastic(double period) {
  return formula_of([rate = 2 * pi / period](double u) -> Jet {
    const auto [s, c] = sine_cosine(rate * (u - 1));
    const Jet a = expo(u);
    const Jet b = compose({c, -s, -c, s}, {0, rate});
    return {a.value * b.value, a.d1 * b.value + a.value * b.d1,
            a.d2 * b.value + 2 * a.d1 * b.d1 + a.value * b.d2,
            a.d3 * b.value + 3 * a.d2 * b.d1 + 3 * a.d1 * b.d2 + a.value * b.d3};
  });
}

/// Four parabolas, laid out in elevenths of the time.
Jet bounce_out(double u) {
  struct Hop {
    double end, apex, height;
  };
  constexpr std::array<Hop, 4> kHops{{{4, 0, 0}, {8, 6, 0.75}, {10, 9, 0.9375}, {12, 10.5, 0.984375}}};
  const Hop& hop = *std::ranges::find_if(kHops, [&](const Hop& h) { return 11 * u < h.end; });
  const double x = 11 * u - hop.apex;
  return compose({hop.height + x * x / 16, x / 8, 1.0 / 8}, {0, 11});
}

EaseFormula reversed(const EaseFormula& f) {
  return {[jet = f.jet](double u) { return compose(affine(jet(1 - u), -1, 1), {0, -1}); },
          [values = f.values](std::span<const double> u, double* out) {
            for (std::size_t i = 0; i < u.size(); ++i) out[i] = 1 - u[i];
            values({out, u.size()}, out);
            for (std::size_t i = 0; i < u.size(); ++i) out[i] = 1 - out[i];
          }};
}

EaseFormula in_and_out(const EaseFormula& in) {
  const auto half = [jet = in.jet](double u) { return compose(affine(jet(2 * u), 0.5, 0), {0, 2}); };
  return {[half](double u) { return u < 0.5 ? half(u) : compose(affine(half(1 - u), -1, 1), {0, -1}); },
          [values = in.values](std::span<const double> u, double* out) {
            std::array<double, kBlockRows> numbers;
            double* whole = numbers.data();
            simd_for(u.size(), [=](std::size_t i) { whole[i] = 2 * (u[i] < 0.5 ? u[i] : 1 - u[i]); });
            values({whole, u.size()}, whole);
            simd_for(u.size(), [=](std::size_t i) {
              const double part = 0 + 0.5 * whole[i];
              out[i] = u[i] < 0.5 ? part : 1 - part;
            });
          }};
}

std::vector<NamedEase> make_named_eases() {
  std::vector<NamedEase> eases;
  const auto add = [&](std::string name, const EaseFormula& formula, std::vector<double> joins = {}) {
    eases.push_back({std::move(name), std::make_shared<FormulaEase>(formula, std::move(joins))});
  };
  // For back and elastic, Penner's in-out form uses other constants than the in form. `half` gives that
  // variant.
  const auto add_family = [&](const std::string& name, const EaseFormula& in, const EaseFormula& half = {}) {
    add("in-" + name, in);
    add("out-" + name, reversed(in));
    add("in-out-" + name, in_and_out(half.jet ? half : in), {0.5});
  };
  constexpr double kOvershoot = 1.70158;
  add("smoothstep", polynomial({0, 0, 3, -2}));
  add("smootherstep", polynomial({0, 0, 0, 10, -15, 6}));
  add("linear", polynomial({0, 1}));
  add_family("sine", formula_of<sine>());
  add_family("quad", polynomial({0, 0, 1}));
  add_family("cubic", polynomial({0, 0, 0, 1}));
  add_family("quart", polynomial({0, 0, 0, 0, 1}));
  add_family("quint", polynomial({0, 0, 0, 0, 0, 1}));
  add_family("expo", formula_of<expo>());
  add_family("circ", formula_of<circ>());
  add_family("back", back(kOvershoot), back(kOvershoot * 1.525));
  add_family("elastic", elastic(0.3), elastic(0.45));
  add_family("bounce", reversed(formula_of<bounce_out>()));
  eases.push_back({"ease", bezier_ease(0.25, 0.1, 0.25, 1)});
  eases.push_back({"ease-in", bezier_ease(0.42, 0, 1, 1)});
  eases.push_back({"ease-out", bezier_ease(0, 0, 0.58, 1)});
  eases.push_back({"ease-in-out", bezier_ease(0.42, 0, 0.58, 1)});
  eases.push_back({"step-start", steps_ease(1, 1, 1)});
  eases.push_back({"step-end", steps_ease(1, 0, 1)});
  return eases;
}

}  // namespace

const std::vector<NamedEase>& named_eases() {
  static const std::vector<NamedEase> eases = make_named_eases();
  return eases;
}

}  // namespace keyrail
