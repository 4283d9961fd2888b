#include "document/json/number_grid.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "curve/base/names.hpp"
#include "document/json/json_scanner.hpp"
#include "document/json/problem.hpp"

namespace keyrail {
namespace {

/// Ignores all that the scanner finds. The text was checked when its document was read.
struct NoEvents {
  static std::optional<std::string> decode_string(std::string_view token) { return std::string(token); }
  /// A number too large for a double was refused with the document, so this one is too small.
  static double extreme_number(std::string_view /*token*/) { return 0; }
  static void null() {}
  static void flag(bool /*value*/) {}
  static void number(double /*value*/, std::string_view /*as_written*/) {}
  static void text(std::string_view /*value*/) {}
  static void name(std::string_view /*name*/) {}
  static void begin_object() {}
  static void end_object() {}
  static void begin_array() {}
  static void end_array() {}
};

class GridEvents : public NoEvents {
 public:
  GridEvents(std::size_t depth, const std::string& pointer) : pointer_(pointer) { grid_.sizes.resize(depth); }

  NumberGrid take() && { return std::move(grid_); }

  void null() const { refuse_value("null"); }
  void flag(bool value) const { refuse_value(value ? "true" : "false"); }
  void text(std::string_view value) const { refuse_value("the string " + in_quotes(value)); }
  void begin_object() const { refuse_value("an object"); }

  void number(double value, std::string_view /*as_written*/) {
    if (!wants_number()) refuse_value("a number");
    grid_.numbers.push_back(value);
    if (!place_.empty()) ++place_.back();
  }

  void begin_array() {
    if (wants_number()) refuse_value("an array");
    place_.push_back(0);
  }

  void end_array() {
    const std::size_t size = place_.back();
    place_.pop_back();
    if (size == 0) refuse("shape_mismatch", "The array is empty.");
    std::size_t& expected = grid_.sizes[place_.size()];
    if (expected == 0) expected = size;
    if (size != expected) {
      refuse("shape_mismatch", "This array has " + std::to_string(size) +
                                   " items, but the first of its kind has " + std::to_string(expected) +
                                   ". Make them alike.");
    }
    if (!place_.empty()) ++place_.back();
  }

 private:
  [[nodiscard]] bool wants_number() const { return place_.size() == grid_.sizes.size(); }

  [[noreturn]] void refuse(std::string_view code, const std::string& detail) const {
    std::string pointer = pointer_;
    for (const std::size_t index : place_) pointer = below(pointer, index);
    throw Problem::in_body(code, pointer, detail);
  }

  [[noreturn]] void refuse_value(const std::string& found) const {
    if (wants_number()) refuse("wrong_type", "A number belongs here, not " + found + ".");
    refuse("shape_mismatch", "An array belongs here, like the first of its neighbours.");
  }

  const std::string& pointer_;
  std::vector<std::size_t> place_;  ///< The index within each array that is open.
  NumberGrid grid_;
};

}  // namespace

NumberGrid read_number_grid(std::string_view json, const std::string& pointer) {
  GridEvents events(json.find_first_not_of('['), pointer);
  JsonScanner(json, events).run();
  return std::move(events).take();
}

NumberGrid read_number_grid(std::string_view json, const std::string& pointer, std::size_t least_depth,
                            std::size_t most_depth, std::string_view wanted) {
  const std::size_t depth = json.find_first_not_of('[');
  if (depth < least_depth || depth > most_depth) {
    throw Problem::in_body("wrong_type", pointer,
                           "This must be " + std::string(wanted) + ", not " + in_quotes(json) + ".");
  }
  return read_number_grid(json, pointer);
}

std::vector<std::string_view> array_elements(std::string_view json, const std::string& pointer) {
  if (!json.starts_with('['))
    throw Problem::in_body("wrong_type", pointer, "An array belongs here, not " + in_quotes(json) + ".");
  std::vector<std::string_view> elements;
  NoEvents events;
  JsonScanner(json, events).each_element([&](std::string_view element) { elements.push_back(element); });
  return elements;
}

}  // namespace keyrail
