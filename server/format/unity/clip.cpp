// Unity's files are not quite YAML: an object's heading may end in "stripped", and only the first object has
// the %TAG that all use. So objects and their members are found by their lines, and yaml-cpp reads the
// members.

#include "format/unity/clip.hpp"
#include "format/base/refusals.hpp"

#include <algorithm>

#include "curve/base/work_watch.hpp"

namespace keyrail::unity {
namespace {

/// Gives out a text's lines with their ends.
class LineReader {
 public:
  explicit LineReader(std::string_view text) : rest_(text) { next(); }

  [[nodiscard]] bool at_end() const { return line_.empty(); }
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t number() const { return number_; }
  /// Blank lines and comments count as indented without limit. So does the quote that ends a text of several
  /// lines, which Unity puts in the first column.
  [[nodiscard]] std::size_t indent() const {
    const std::size_t first = line_.find_first_not_of(" \r\n");
    return first != std::string_view::npos && (line_[first] == '#' || line_.front() == '\'')
               ? std::string_view::npos
               : first;
  }

  void next() {
    constexpr std::size_t kLinesPerStep = 1024;
    if (++number_ % kLinesPerStep == 0) WorkWatch::step();
    const std::size_t end = rest_.find('\n');
    line_ = rest_.substr(0, end == std::string_view::npos ? end : end + 1);
    rest_.remove_prefix(line_.size());
  }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::size_t number_ = 0;
};

/// Reads on from the line after "AnimationClip:", up to the next object.
Clip read_clip(LineReader& in, anim::Reading& reading) {
  // A member takes about as much memory as this many numbers.
  constexpr std::size_t kNumbersPerMember = 16;
  Clip clip;
  while (!in.at_end() && in.indent() == std::string_view::npos) in.next();
  while (!in.at_end() && in.indent() > 0) {
    const std::size_t indent = in.indent();
    const Lines start{in.line(), in.number()};
    const std::size_t colon = start.text.find(':');
    if (colon == std::string_view::npos)
      refuse_line(start.first,
                  "Expected a name and a colon. The file may be cut off: save or send it again.");
    do {
      in.next();
    } while (!in.at_end() && (in.indent() > indent || (in.indent() == indent && in.line()[indent] == '-')));
    reading.spend(kNumbersPerMember);
    clip.add(start.text.substr(indent, colon - indent),
             {{start.text.begin(), in.line().begin()}, start.first});
    if (!in.at_end() && in.indent() != indent && !in.line().starts_with("---") &&
        !in.line().starts_with("...") && !in.line().starts_with('%'))
      refuse_line(
          in.number(),
          "It is indented less than the clip's members. Correct it, or save the clip again from Unity.");
  }
  return clip;
}

/// A YAML text that stops at the end of a line is still valid, but Unity always ends a clip with its events.
void check_ending(const Clip& clip, std::size_t last_line, anim::Reading& reading) {
  if (clip.has_value("m_Events")) return;
  if (clip.has("m_ObjectHideFlags") || clip.has("m_Compressed"))
    refuse_line(last_line, "The clip ends before its m_Events, so it is cut off. Save or send it again.");
  reading.warn("assumed", "The clip does not end with m_Events, as Unity's do. Check that it is not cut off");
}

}  // namespace

void Clip::add(std::string_view name, const Lines& lines) {
  if (!members_.emplace(name, lines).second)
    refuse_line(lines.first, in_quotes(name) + " is given twice, as a bad merge can leave it. Remove one.");
}

std::string_view Clip::value_text(std::string_view name) const {
  const auto found = members_.find(name);
  if (found == members_.end()) return {};
  const std::string_view value = found->second.text.substr(found->second.text.find(':') + 1);
  return value.substr(std::min(value.size(), value.find_first_not_of(" \t\r\n")));
}

bool Clip::has_items(std::string_view name) const {
  return has_value(name) && !value_text(name).starts_with("[]");
}

bool Clip::has_value(std::string_view name) const { return !value_text(name).empty(); }

void Clip::walk(std::string_view name, const YamlVisitor& visitor, anim::Reading& reading) const {
  // yaml-cpp takes far longer over an entry than this many numbers take, but real clips must still fit.
  constexpr std::size_t kNumbersPerEntry = 3;
  const auto found = members_.find(name);
  if (found == members_.end()) return;
  reading.spend(kNumbersPerEntry * count_entries(found->second.text));
  walk_yaml(found->second, reading.limits.nesting, visitor);
}

std::string Clip::text(std::string_view name, anim::Reading& reading, std::string_view inner) const {
  std::string found;
  const auto scalar = [&](const YamlPath& path, const std::string& value, std::size_t /*line*/) {
    if (inner.empty() ? path.size() == 1 : path.size() == 2 && path.back() == inner) found = value;
  };
  walk(name, {scalar, [](const YamlPath&, std::size_t) {}}, reading);
  return found;
}

std::vector<Clip> find_clips(std::string_view file, anim::Reading& reading) {
  std::vector<Clip> clips;
  for (LineReader in(file); !in.at_end();) {
    const bool starts_clip = in.line().starts_with("AnimationClip:");
    in.next();
    if (!starts_clip) continue;
    reading.spend(kNumbersPerDocument);
    clips.push_back(read_clip(in, reading));
    check_ending(clips.back(), in.number() - 1, reading);
    // Reading the events shows whether the text stops in the middle of one.
    (void)clips.back().text("m_Events", reading);
  }
  return clips;
}

}  // namespace keyrail::unity
