#pragma once

// Awkward curves that every operation is tried on, and seeded random ones.

#include <gtest/gtest.h>

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "curve/math/grid.hpp"
#include "curve/track/track.hpp"

namespace keyrail::test {

struct Exhibit {
  std::string name;
  TrackSpec spec;
};

inline TrackSpec spec_of(std::initializer_list<std::pair<double, std::vector<double>>> keys,
                         Interpolation scheme = Interpolation::catmull_rom) {
  TrackSpec spec;
  spec.settings.interpolation = scheme;
  for (const auto& [time, value] : keys) spec.add_key(time, value);
  return spec;
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double within(const Span& span) { return between(span.start, span.end); }
  std::vector<double> row(std::size_t size, double reach = 10) {
    std::vector<double> numbers(size);
    for (double& number : numbers) number = between(-reach, reach);
    return numbers;
  }
  TrackSpec spec(std::size_t keys, std::size_t dimension, Interpolation scheme = Interpolation::catmull_rom) {
    TrackSpec made;
    made.settings.interpolation = scheme;
    double time = between(-2, 2);
    for (std::size_t key = 0; key < keys; ++key) made.add_key(time += between(0.2, 3), row(dimension));
    return made;
  }

 private:
  std::mt19937_64 engine_;
};

inline std::vector<double> even_times(const Span& span, std::size_t count) {
  std::vector<double> times(count);
  Grid::counted(span.start, span.end, count).fill(0, times);
  return times;
}

inline Pacing eased(const char* name) { return {Pacing::Kind::eased, parse_ease(name).ease}; }

inline std::vector<Exhibit> make_gallery() {
  std::vector<Exhibit> all;
  const auto add = [&](const char* name, TrackSpec spec) -> TrackSpec& {
    return all.emplace_back(Exhibit{name, std::move(spec)}).spec;
  };
  add("one key", spec_of({{2, {1, 2}}}));
  add("two keys", spec_of({{0, {0, 0}}, {1, {3, 4}}}));
  add("standing still", spec_of({{0, {1, 1}}, {1, {1, 1}}, {2, {1, 1}}}));
  add("cusp", spec_of({{0, {0, 0}}, {1, {3, 4}}, {2, {0, 0}}}));
  add("repeated point", spec_of({{0, {0, 0}}, {1, {1, 0}}, {2, {1, 0}}, {3, {2, 1}}}));
  add("tiny gap", spec_of({{0, {0, 0}}, {1, {1, 2}}, {1.0001, {1.001, 2}}, {3, {4, 0}}}));
  add("a number", spec_of({{0, {0}}, {0.5, {4}}, {2, {3.9}}, {3, {-2}}}));
  add("far from the origin", spec_of({{1e4, {1e5, 0}}, {1e4 + 1, {1e5 + 1, 2}}, {1e4 + 3, {1e5 + 2, -1}}}));
  add("closed", spec_of({{0, {1, 0, 0}}, {1, {0, 2, 1}}, {3, {-1, 0, 0}}, {4, {0, -1, 2}}})).settings.closed =
      true;
  add("cut", spec_of({{0, {0, 0}}, {1, {1, 1}}, {2, {3, 0}}, {2, {9, 9}}, {3, {8, 7}}})).cut.set(3, true);

  TrackSpec& ends = add("cuts at both ends", spec_of({{0, {5, 5}}, {0, {0, 0}}, {1, {1, 2}}, {1, {7, 7}}}));
  ends.cut.set(1, true);
  ends.cut.set(3, true);
  TrackSpec& vertical = add("vertical tangent", spec_of({{0, {0, 0}}, {1, {1, 3}}, {2, {0, 1}}}));
  vertical.out_weight.set(0, 1);
  vertical.in_weight.set(1, 1);
  vertical.out_weight.set(1, 0);
  vertical.out_handle.set(1, std::vector<double>{1, 1});
  TrackSpec& loop = add("loop", spec_of({{0, {0, 0}}, {1, {1, 0}}}));
  loop.out.set(0, std::vector<double>{9, 6});
  loop.in.set(1, std::vector<double>{9, -6});
  TrackSpec& eases =
      add("eases", spec_of({{0, {0, 0}}, {1, {1, 1}}, {2, {3, 0}}, {3, {4, 4}}, {4, {0, 1}}, {5, {2, 2}}}));
  std::size_t key = 0;
  for (const char* name : {"in-out-circ", "out-bounce", "steps(3)", "in-elastic"})
    eases.ease.set(key++, parse_ease(name).ease);
  return all;
}

/// Calls check(spec) for each exhibit under each scheme.
inline void for_gallery(const std::function<void(const TrackSpec&)>& check) {
  for (Exhibit& exhibit : make_gallery()) {
    for (const auto& [name, scheme] : kInterpolations.entries) {
      if (name == "tcb" || name == "cardinal") continue;
      SCOPED_TRACE(exhibit.name + ", " + std::string(name));
      exhibit.spec.settings.interpolation = scheme;
      exhibit.spec.settings.tcb = scheme == Interpolation::kochanek_bartels ? Tcb{0.3, -0.4, 0.5} : Tcb{};
      check(exhibit.spec);
      if (testing::Test::HasFailure()) return;
    }
  }
}

/// The same under each kind of pacing too.
inline void for_paced_gallery(const std::function<void(const Track&)>& check) {
  const std::vector<std::pair<const char*, Pacing>> pacings{{"keyed", {}},
                                                            {"constant", {Pacing::Kind::constant}},
                                                            {"smooth", {Pacing::Kind::smooth}},
                                                            {"out-back", eased("out-back")}};
  for_gallery([&](const TrackSpec& spec) {
    for (const auto& [name, pacing] : pacings) {
      SCOPED_TRACE(name);
      check(*compile_track(spec, pacing));
    }
  });
}

inline testing::AssertionResult is_near(const Vector& got, const Vector& wanted, double tolerance = 1e-12) {
  if (got.size() == wanted.size() && norm(got - wanted) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << testing::PrintToString(std::vector(got.begin(), got.end()))
                                     << " is not within " << tolerance << " of "
                                     << testing::PrintToString(std::vector(wanted.begin(), wanted.end()));
}

}  // namespace keyrail::test
