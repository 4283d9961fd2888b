#include "format/colmap/model_input.hpp"

#include <algorithm>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail::colmap {
namespace {

/// Room for the numbers of an image or a camera, and for any path.
constexpr std::size_t kLongestLine = 2048;
constexpr std::size_t kMostWords = 24;
constexpr std::string_view kBlanks = " \t";

}  // namespace

bool ModelInput::fill(std::size_t count) {
  while (buffer_.size() - at_ < count) {
    buffer_.erase(0, std::exchange(at_, 0));
    if (!source_(buffer_)) return false;
  }
  return true;
}

void ModelInput::need(std::size_t count) {
  if (!fill(count)) refuse("it is cut off, or a count in it is too high");
}

void ModelInput::read_line() {
  line_.clear();
  ++line_number_;
  while (fill(1)) {
    const auto start = buffer_.begin() + static_cast<std::ptrdiff_t>(at_);
    const auto length = static_cast<std::size_t>(
        std::find_if(start, buffer_.end(), [](char c) { return c == '\n' || c == '\r'; }) - start);
    line_.append(buffer_, at_, std::min(length, kLongestLine - line_.size()));
    at_ += length;
    if (at_ == buffer_.size()) continue;
    if (buffer_[at_++] == '\r' && fill(1) && buffer_[at_] == '\n') ++at_;
    break;
  }
  if (line_number_ == 1 && line_.starts_with("\uFEFF")) line_.erase(0, 3);
}

bool ModelInput::next_line() {
  do {
    WorkWatch::step();
    if (is_at_end()) return false;
    read_line();
  } while (trimmed(line_).starts_with('#'));
  words_.clear();
  for (std::string_view rest = trimmed(line_); !rest.empty() && words_.size() < kMostWords;) {
    words_.push_back(rest.substr(0, rest.find_first_of(kBlanks)));
    rest = trimmed(rest.substr(words_.back().size()));
  }
  return true;
}

std::string_view ModelInput::from_word(std::size_t index) const {
  return trimmed(
      std::string_view(line_).substr(static_cast<std::size_t>(words_[index].data() - line_.data())));
}

double ModelInput::number(std::size_t word) const {
  const std::optional<double> value = parse_number(words_[word]);
  if (!value) refuse(in_quotes(words_[word]) + " is not a number");
  return *value;
}

std::int64_t ModelInput::integer(std::size_t word) const {
  const std::optional<std::int64_t> value = parse_integer(words_[word]);
  if (!value) refuse(in_quotes(words_[word]) + " is not a whole number");
  return *value;
}

std::string ModelInput::take_text() {
  std::string text;
  for (char c = take<char>(); c != '\0'; c = take<char>()) {
    if (text.size() == kLongestLine) refuse("an image's name has no end");
    text += c;
  }
  return text;
}

void ModelInput::skip(std::uint64_t count, std::uint64_t bytes_each) {
  for (std::uint64_t left = std::min(count, UINT64_MAX / bytes_each) * bytes_each; left > 0;) {
    need(1);
    const std::size_t step = std::min<std::uint64_t>(left, buffer_.size() - at_);
    at_ += step;
    left -= step;
  }
}

void ModelInput::refuse(const std::string& fault) const {
  throw Problem(422, "bad_file",
                "COLMAP's " + name_ + " cannot be read" +
                    (line_number_ > 0 ? " on line " + std::to_string(line_number_) : "") + ": " + fault +
                    ". Export the model again.");
}

}  // namespace keyrail::colmap
