#include "format/mesh/word_lines.hpp"

#include <algorithm>

#include "curve/base/number_text.hpp"
#include "model/read.hpp"
#include "surface/surface.hpp"

namespace keyrail {

// DOS ended a text with a Control-Z, and some exporters pad theirs with zeros.
WordLines::WordLines(std::string_view text, std::string_view separators)
    : rest_(text), blanks_(std::string(" \t\f\v\x1A").append(separators) + '\0') {}

std::string_view WordLines::take_line() {
  const auto* end = std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(rest_.begin(), end);
  rest_.remove_prefix(line.size());
  rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
  ++number_;
  return line.substr(0, line.find('#'));
}

bool WordLines::next() {
  words_.clear();
  for (bool goes_on = true; goes_on && !rest_.empty();) {
    std::string_view line = take_line();
    line = line.substr(0, line.find_last_not_of(blanks_) + 1);
    goes_on = line.ends_with('\\');
    line.remove_suffix(goes_on ? 1 : 0);
    for (std::size_t start = 0; (start = line.find_first_not_of(blanks_, start)) != std::string_view::npos;) {
      words_.push_back(line.substr(start, line.find_first_of(blanks_, start) - start));
      start += words_.back().size();
    }
    goes_on = goes_on || words_.empty();
  }
  return !words_.empty();
}

Vec3 WordLines::point(std::size_t first) const {
  if (words_.size() < first + 3) refuse("A point needs three numbers: x, y and z.");
  Vec3 point(0);
  for (int axis = 0; const std::string_view word : std::span(words_).subspan(first, 3)) {
    const std::optional<double> number = parse_number(word);
    if (!number || std::abs(*number) > kLargestCoordinate) {
      refuse(in_quotes(word) + " is not a coordinate. Write a number such as -1.25, within " +
             number_text(kLargestCoordinate) + " of 0.");
    }
    point[axis++] = *number;
  }
  return point;
}

void WordLines::refuse(std::size_t line, const std::string& detail) {
  throw Problem::in_body("bad_file", {}, "On line " + std::to_string(line) + ": " + detail);
}

Imported import_surface(const std::function<SurfaceDraft()>& read, const ImportOptions& options) {
  try {
    SurfaceDraft draft = read();
    Checked checked = check_document({Collection::surfaces, std::move(draft.header)}, {}, options.limits);
    checked.warnings = std::move(draft.warnings);
    return single_document(std::move(checked), {}, options);
  } catch (const Problem& problem) {
    // A pointer into the document would mean nothing to someone who sent a file.
    throw Problem(problem.status(), problem.code(), problem.what());
  }
}

}  // namespace keyrail
