#include "document/json/number_grid.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "curve/base/names.hpp"
#include "document/json/problem.hpp"

namespace keyrail {
namespace {

class GridReader {
 public:
  GridReader(std::string_view json, const std::string& pointer) : rest_(json), pointer_(pointer) {
    grid_.sizes.resize(json.find_first_not_of('['));
  }

  NumberGrid run() && {
    read();
    return std::move(grid_);
  }

 private:
  [[noreturn]] void refuse(std::string_view code, const std::string& detail) const {
    std::string pointer = pointer_;
    for (const std::size_t index : place_) pointer = below(pointer, index);
    throw Problem::in_body(code, pointer, detail);
  }

  void read_number() {
    double number =
        0;  // It stays so if it is too small for a double; one too large was refused with the body.
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number).ptr;
    if (end == rest_.data() || rest_.front() == 'n') {
      refuse("wrong_type",
             "A number belongs here, not " +
                 in_quotes(rest_.substr(
                     0, rest_.starts_with('[') ? rest_.find(']') + 1 : rest_.find_first_of(",]"))) +
                 ".");
    }
    grid_.numbers.push_back(number);
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
  }

  void read() {
    const std::size_t depth = place_.size();
    if (rest_.starts_with("[]")) refuse("shape_mismatch", "The array is empty.");
    if (depth == grid_.sizes.size()) return read_number();
    if (!rest_.starts_with('['))
      refuse("shape_mismatch", "An array belongs here, like the first of its neighbours.");
    for (place_.push_back(0); !rest_.starts_with(']'); ++place_.back()) {
      rest_.remove_prefix(1);
      read();
    }
    rest_.remove_prefix(1);
    const std::size_t size = place_.back();
    place_.pop_back();
    std::size_t& usual = grid_.sizes[depth];
    if (usual == 0) usual = size;
    if (size != usual) {
      refuse("shape_mismatch", "This array has " + std::to_string(size) +
                                   " items, but the first of its kind has " + std::to_string(usual) +
                                   ". Make them alike.");
    }
  }

  std::string_view rest_;
  const std::string& pointer_;
  std::vector<std::size_t> place_;
  NumberGrid grid_;
};

}  // namespace

NumberGrid read_number_grid(std::string_view json, const std::string& pointer) {
  return GridReader(json, pointer).run();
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
  std::size_t start = 1;
  std::size_t depth = 0;
  bool in_text = false;
  for (std::size_t i = 1; i < json.size(); ++i) {
    const char c = json[i];
    if (in_text) {
      in_text = c != '"';
      i += c == '\\' ? 1 : 0;
    } else if (depth == 0 && (c == ',' || c == ']')) {
      if (i > start) elements.push_back(json.substr(start, i - start));
      start = i + 1;
    } else {
      in_text = c == '"';
      depth += c == '[' || c == '{' ? 1 : 0;
      depth -= c == ']' || c == '}' ? 1 : 0;
    }
  }
  return elements;
}

}  // namespace keyrail
