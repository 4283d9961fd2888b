#include "curve/freeform/svg_path.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/names.hpp"

namespace keyrail {
namespace {

constexpr std::string_view kCommands = "MZLHVCSQTAmzlhvcsqta";

/// A Z draws no line if the gap is under this fraction of the path's size.
constexpr double kAlreadyClosed = 1e-9;

class PathParser {
 public:
  explicit PathParser(std::string_view data) : data_(data) {}

  std::vector<SvgStroke> run() && {
    skip_separators();
    if (!peek_any("Mm")) refuse("must start with M, as in 'M0,0 L10,0'");
    char command = 0;
    for (; at_ < data_.size(); skip_separators()) {
      if (peek_any(kCommands)) {
        command = data_[at_++];
      } else if (command == 'Z' || command == 'z' || !peek_any("0123456789.+-")) {
        refuse("needs a command (M, L, H, V, C, S, Q, T, A or Z)");
      } else if (command == 'M' || command == 'm') {
        command = command == 'M' ? 'L' : 'l';
      }
      origin_ = command >= 'a' ? here_ : SvgPoint{};
      run_command(command >= 'a' ? static_cast<char>(command - 'a' + 'A') : command);
    }
    if (strokes_.empty()) refuse("draws nothing. Add a line or a curve");
    return std::move(strokes_);
  }

 private:
  [[noreturn]] void refuse(const std::string& fault) const {
    const std::string place =
        at_ < data_.size() ? "character " + std::to_string(at_ + 1) + ", " + in_quotes(data_.substr(at_, 12))
                           : "its end";
    throw SpecError("bad_path", {{}, "d"}, "At " + place + ", the path data " + fault + ".");
  }

  [[nodiscard]] bool peek_any(std::string_view characters) const {
    return at_ < data_.size() && characters.find(data_[at_]) != std::string_view::npos;
  }
  void skip_separators() { at_ = std::min(data_.size(), data_.find_first_not_of(" \t\r\n\f,", at_)); }

  double number() {
    skip_separators();
    const std::size_t start = at_ + (peek_any("+") ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(data_.data() + start, data_.data() + data_.size(), value);
    if (error != std::errc{} || !std::isfinite(value)) refuse("needs a number");
    at_ = static_cast<std::size_t>(end - data_.data());
    return value;
  }
  SvgPoint pair() {
    const double x = number();
    return {x, number()};
  }
  SvgPoint point() { return origin_ + pair(); }
  /// A flag is a single character, so "01" is two flags.
  bool flag() {
    skip_separators();
    if (!peek_any("01")) refuse("needs an arc's flag, 0 or 1");
    return data_[at_++] == '1';
  }

  /// The implied control point of S and T: the previous one mirrored, if the previous stroke was a curve with
  /// `count` points.
  [[nodiscard]] SvgPoint mirrored(std::size_t count) const {
    const SvgBezier* before = follows_stroke_ ? std::get_if<SvgBezier>(&strokes_.back()) : nullptr;
    return before != nullptr && before->size() == count ? 2.0 * here_ - (*before)[count - 2] : here_;
  }

  void draw(SvgStroke stroke, SvgPoint to) {
    if (in_second_subpath_) refuse("has a second subpath. Make a track of each");
    strokes_.push_back(std::move(stroke));
    reach_ = std::max(reach_, std::abs(to - start_));
    here_ = to;
    follows_stroke_ = true;
  }
  void draw(SvgBezier points) {
    const SvgPoint to = points.back();
    draw(std::move(points), to);
  }

  void draw_arc() {
    const SvgPoint radii = pair();
    SvgArc arc{here_, {}, {std::abs(radii.real()), std::abs(radii.imag())}, number(), flag(), flag()};
    arc.to = point();
    if (arc.to == here_ || radii.real() == 0 || radii.imag() == 0) return draw({here_, arc.to});
    draw(arc, arc.to);
  }

  void run_command(char command) {
    switch (command) {
      case 'M':
        start_ = here_ = point();
        in_second_subpath_ = !strokes_.empty();
        follows_stroke_ = false;
        return;
      case 'Z':
        // Relative coordinates that are meant to close seldom add up exactly.
        if (std::abs(here_ - start_) > kAlreadyClosed * reach_) draw({here_, start_});
        here_ = start_;
        follows_stroke_ = false;
        return;
      case 'L':
        return draw({here_, point()});
      case 'H':
        return draw({here_, {origin_.real() + number(), here_.imag()}});
      case 'V':
        return draw({here_, {here_.real(), origin_.imag() + number()}});
      case 'C':
        return draw({here_, point(), point(), point()});
      case 'S':
        return draw({here_, mirrored(4), point(), point()});
      case 'Q':
        return draw({here_, point(), point()});
      case 'T':
        return draw({here_, mirrored(3), point()});
      default:
        return draw_arc();
    }
  }

  std::string_view data_;
  std::size_t at_ = 0;
  std::vector<SvgStroke> strokes_;
  SvgPoint start_;
  SvgPoint here_;
  SvgPoint origin_;  ///< What the current command's coordinates are relative to.
  double reach_ = 0;
  bool follows_stroke_ = false;
  bool in_second_subpath_ = false;
};

}  // namespace

std::vector<SvgStroke> parse_svg_path(std::string_view data) { return PathParser(data).run(); }

}  // namespace keyrail
