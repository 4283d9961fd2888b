#include "format/unity/yaml_walk.hpp"

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <istream>
#include <streambuf>

#include "curve/base/work_watch.hpp"
#include "document/json/problem.hpp"

namespace keyrail::unity {
namespace {

[[noreturn]] void refuse_depth(std::size_t line) {
  throw Problem(
      400, "too_deep",
      "Line " + std::to_string(line) +
          " of the Unity clip nests deeper than --max-nesting allows. Save the clip again from Unity.");
}

/// yaml-cpp holds every token within brackets until they close. So this is also the text's stream, which
/// stops when the parser reads too far ahead of what it has reported.
class Walker : public YAML::EventHandler, public std::streambuf {
 public:
  Walker(const Lines& lines, std::size_t nesting, const YamlVisitor& visitor)
      : lines_(lines), nesting_(nesting), visitor_(visitor), line_(lines.first) {}

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  /// YAML's words for null are plain names to Unity, and objects are often called "Null".
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    std::string_view word =
        lines_.text.substr(std::min(lines_.text.size(), static_cast<std::size_t>(mark.pos)), 5);
    word = word.substr(0, word.find_first_of("\r\n"));
    const bool is_name = word == "Null" || word == "null" || word == "NULL";
    OnScalar(mark, "", anchor, std::string(is_name ? word : ""));
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override { note(mark, anchor); }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    note(mark, anchor);
    if (awaits_key()) {
      path_.back() = value;
    } else {
      visitor_.scalar(path_, value, line_);
    }
    advance();
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, Next::element);
  }

  void OnSequenceEnd() override {
    close();
    advance();
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, Next::key);
  }

  void OnMapEnd() override {
    close();
    visitor_.mapping(path_, line_);
    advance();
  }

 private:
  enum class Next : std::uint8_t { element, key, value };

  int_type underflow() override {
    constexpr std::size_t kMostReadAhead = std::size_t{256} * 1024;
    WorkWatch::step();
    if (sent_ - sent_at_last_event_ > kMostReadAhead)
      refuse_line(line_,
                  "A value after it is longer than any that Unity writes. Save the clip again from Unity.");
    const std::size_t count = lines_.text.copy(buffer_.data(), buffer_.size(), sent_);
    if (count == 0) return traits_type::eof();
    sent_ += count;
    setg(buffer_.data(), buffer_.data(), buffer_.data() + count);
    return traits_type::to_int_type(buffer_.front());
  }

  void note(const YAML::Mark& mark, YAML::anchor_t anchor) {
    sent_at_last_event_ = sent_;
    line_ = lines_.first + static_cast<std::size_t>(std::max(0, mark.line));
    if (anchor != YAML::NullAnchor)
      refuse_line(
          line_,
          "It has a YAML anchor or alias, which Unity does not write. Save the clip again from Unity.");
  }

  [[nodiscard]] bool awaits_key() const { return !next_.empty() && next_.back() == Next::key; }

  void advance() {
    if (!next_.empty() && next_.back() != Next::element)
      next_.back() = awaits_key() ? Next::value : Next::key;
  }

  void open(const YAML::Mark& mark, YAML::anchor_t anchor, Next first) {
    note(mark, anchor);
    if (awaits_key()) refuse_line(line_, "A key must be plain text. Save the clip again from Unity.");
    if (path_.size() >= nesting_) refuse_depth(line_);
    path_.emplace_back("-");
    next_.push_back(first);
  }

  void close() {
    path_.pop_back();
    next_.pop_back();
  }

  const Lines& lines_;
  std::size_t nesting_;
  const YamlVisitor& visitor_;
  YamlPath path_;
  std::vector<Next> next_;  ///< For each level of the path.
  std::size_t line_;
  std::array<char, 2048> buffer_{};
  std::size_t sent_ = 0;
  std::size_t sent_at_last_event_ = 0;
};

}  // namespace

void walk_yaml(const Lines& lines, std::size_t nesting, const YamlVisitor& visitor) {
  Walker walker(lines, nesting, visitor);
  std::istream stream(&walker);
  const auto line_of = [&](const YAML::Exception& error) {
    return lines.first + static_cast<std::size_t>(std::max(0, error.mark.line));
  };
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(walker);
    if (parser)
      refuse_line(lines.first,
                  "The member that starts here is not indented evenly. Save the clip again from Unity.");
  } catch (const YAML::DeepRecursion& error) {
    refuse_depth(line_of(error));
  } catch (const YAML::Exception& error) {
    refuse_line(line_of(error), "It is not valid YAML (" + error.msg.substr(0, error.msg.find(':')) +
                                    "). The file may be cut off: save or send it again.");
  }
}

std::size_t count_entries(std::string_view text) {
  std::size_t count = 0;
  char previous = '\0';
  for (const char c : text) {
    const bool follows_indicator = c == ' ' && (previous == '-' || previous == '?');
    if (c == '\n' || c == ',' || c == '[' || c == '{' || follows_indicator) ++count;
    previous = c;
  }
  return count;
}

void refuse_line(std::size_t line, const std::string& fault) {
  throw Problem(422, "bad_file", "Line " + std::to_string(line) + " of the Unity clip: " + fault);
}

}  // namespace keyrail::unity
