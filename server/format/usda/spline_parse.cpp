// The syntax of a spline.

#include <algorithm>
#include <cmath>

#include "curve/base/work_watch.hpp"
#include "format/usda/spline.hpp"

namespace keyrail::usda {
namespace {

/// `(width, slope)`, or `(slope)` in a Hermite spline. An algorithm may follow the numbers.
Tangent read_tangent(Scanner& in) {
  in.expect('(');
  Tangent tangent{.slope = in.number()};
  while (in.take(',')) {
    if (in.take("autoEase")) {
      tangent.is_automatic = true;
    } else if (!in.take("custom") && !in.take("none")) {
      tangent.width = tangent.slope;
      tangent.slope = in.number();
    }
  }
  if (tangent.width < 0) in.refuse("A tangent's width is negative. Correct it, or export the file again.");
  in.expect(')');
  return tangent;
}

Blend read_blend(Scanner& in) {
  if (in.take("none")) return Blend::none;
  if (in.take("held")) return Blend::held;
  if (in.take("linear")) return Blend::linear;
  if (!in.take("curve")) in.refuse_token("none, held, linear or curve");
  return Blend::curve;
}

/// `time: value` or `time: pre_value & value`, and then its parts, each after a semicolon.
Knot read_knot(Scanner& in) {
  Knot knot{in.time_code()};
  in.expect(':');
  knot.pre_value = in.number();
  knot.value = in.take('&') ? in.number() : knot.pre_value;
  while (in.take(';')) {
    if (in.take("pre")) {
      knot.pre = read_tangent(in);
    } else if (in.take("post")) {
      knot.blend = read_blend(in);
      if (in.peek() == '(') knot.post = read_tangent(in);
    } else if (in.peek() == '{') {
      in.value();
    }
  }
  return knot;
}

std::optional<double> read_argument(Scanner& in) {
  if (!in.take('(')) return std::nullopt;
  const double number = in.number();
  in.expect(')');
  return number;
}

Extrapolation read_loop_mode(Scanner& in) {
  if (in.take("repeat")) return Extrapolation::loop_offset;
  if (in.take("reset")) return Extrapolation::loop;
  if (!in.take("oscillate")) in.refuse_token("repeat, reset or oscillate");
  return Extrapolation::ping_pong;
}

Beyond read_beyond(Scanner& in) {
  in.expect(':');
  if (in.take("held")) return {};
  if (in.take("none")) return {.is_blocked = true};
  if (in.take("linear")) return {Extrapolation::linear};
  if (in.take("sloped")) return {.mode = Extrapolation::linear, .slope = read_argument(in).value_or(0)};
  if (!in.take("loop")) in.refuse_token("none, held, linear, sloped or loop");
  return {.mode = read_loop_mode(in), .boundary = read_argument(in)};
}

InnerLoop read_inner_loop(Scanner& in) {
  InnerLoop loop;
  in.expect(':');
  in.expect('(');
  for (double* number :
       {&loop.start, &loop.end, &loop.copies_before, &loop.copies_after, &loop.value_offset}) {
    *number = number == &loop.start || number == &loop.end ? in.time_code() : in.number();
    in.expect(number == &loop.value_offset ? ')' : ',');
  }
  for (double* copies : {&loop.copies_before, &loop.copies_after})
    *copies = std::floor(std::max(0.0, *copies));
  return loop;
}

}  // namespace

Spline parse_spline(const Stage& stage, std::string_view text) {
  constexpr std::size_t kNumbersPerKnot = sizeof(Knot) / sizeof(double);
  Spline spline;
  std::vector<Knot>& knots = spline.knots;
  Scanner in = stage.scan(text);
  in.expect('{');
  while (!in.take('}')) {
    WorkWatch::step();
    if (in.take("hermite")) {
      spline.is_hermite = true;
    } else if (in.take("pre")) {
      spline.before = read_beyond(in);
    } else if (in.take("post")) {
      spline.after = read_beyond(in);
    } else if (in.take("loop")) {
      spline.loop = read_inner_loop(in);
    } else if (!in.take("bezier")) {
      stage.reading.check_keys(knots.size() + 1);
      stage.reading.spend(kNumbersPerKnot);
      knots.push_back(read_knot(in));
    }
    if (in.peek() != '}') in.expect(',');
  }
  // Of two knots at one time, the later in the file counts.
  std::ranges::stable_sort(knots, {}, &Knot::time);
  const auto kept = std::ranges::unique(knots.rbegin(), knots.rend(), {}, &Knot::time).begin();
  knots.erase(knots.begin(), kept.base());
  return spline;
}

}  // namespace keyrail::usda
