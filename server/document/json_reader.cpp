#include "document/json_reader.hpp"

#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

namespace keyrail {
namespace {

using Json = nlohmann::json;

Problem syntax_problem(const Json::exception& error) {
  // "[json.exception.parse_error.101] parse error at line 1, column 2: syntax error ... - cause; last read:
  // ..."
  std::string_view message = error.what();
  const std::size_t place = message.find("at line");
  const std::size_t cause = message.find(" - ");
  if (place == std::string_view::npos || cause == std::string_view::npos)
    return {400, "bad_json", "The JSON is broken."};
  std::string detail =
      "The JSON is broken " + std::string(message.substr(place, message.find(':', place) - place));
  message = message.substr(cause + 3);
  detail.append(": ").append(message.substr(0, message.find("; last read")));
  if (message.find("ill-formed UTF-8") != std::string_view::npos)
    return {400, "bad_encoding", detail + ". Save the file as UTF-8."};
  return {400, "bad_json", detail + "."};
}

/// Sends the parser's events for keys to a KeyReader, and writes the other members back as text.
class Events {
 public:
  enum class Mode : std::uint8_t { read, check_syntax };

  Events(const JsonSource& source, KeyOwner owner, KeyReader::Sink sink, Mode mode)
      : source_(source), owner_(owner), sink_(std::move(sink)), mode_(mode) {}

  JsonOutline take() && {
    std::erase_if(outline_.header.members, [](const Member& member) { return member.json == "null"; });
    return std::move(outline_);
  }

  bool null() {
    return route([](KeyReader& keys) { keys.null(); }, [](JsonWriter json) { json.null(); });
  }
  bool boolean(bool value) {
    return route([&](KeyReader& keys) { keys.flag(value); }, [&](JsonWriter json) { json.flag(value); });
  }
  bool number_integer(std::int64_t value) {
    // Only a minus sign makes a number come here, so zero was "-0".
    if (value == 0) return number_float(-0.0, "-0.0");
    return route([&](KeyReader& keys) { keys.number(static_cast<double>(value)); },
                 [&](JsonWriter json) { json.number(value); });
  }
  bool number_unsigned(std::uint64_t value) {
    return route([&](KeyReader& keys) { keys.number(static_cast<double>(value)); },
                 [&](JsonWriter json) { json.number(value); });
  }
  bool number_float(double value, const std::string& as_written) {
    return route([&](KeyReader& keys) { keys.number(value); },
                 [&](JsonWriter json) { json.raw(as_written); });
  }
  bool string(const std::string& value) {
    return route([&](KeyReader& keys) { keys.text(value); }, [&](JsonWriter json) { json.text(value); });
  }
  static bool binary(const Json::binary_t& /*unused*/) { return false; }

  bool start_object(std::size_t /*unused*/) {
    if (depth_ > 0)
      route([](KeyReader& keys) { keys.begin_object(); }, [](JsonWriter json) { json.begin_object(); });
    return descend();
  }
  bool end_object() {
    return --depth_ == 0 ||
           route([](KeyReader& keys) { keys.end_object(); }, [](JsonWriter json) { json.end_object(); });
  }
  bool start_array(std::size_t /*unused*/) {
    if (sink_ && !keys_ && (depth_ == 0 || keys_come_)) {
      outline_.is_array = depth_ == 0;
      outline_.keys_pointer = depth_ == 0 ? source_.pointer : below(source_.pointer, "keys");
      keys_.emplace(owner_, outline_.keys_pointer, source_.limits, sink_);
      keys_depth_ = depth_;
      keys_come_ = false;
      outline_.has_keys = true;
    } else {
      route([](KeyReader& keys) { keys.begin_array(); }, [](JsonWriter json) { json.begin_array(); });
    }
    return descend();
  }
  bool end_array() {
    if (--depth_ == keys_depth_ && keys_) {
      keys_.reset();
      return true;
    }
    return route([](KeyReader& keys) { keys.end_array(); }, [](JsonWriter json) { json.end_array(); });
  }

  bool key(const std::string& name) {
    if (depth_ > 1 || mode_ == Mode::check_syntax) {
      return route([&](KeyReader& keys) { keys.name(name); }, [&](JsonWriter json) { json.key(name); });
    }
    constexpr std::size_t kMostMembers = 100;
    keys_come_ = sink_ && name == "keys";
    if (outline_.header.find(name) != nullptr || (keys_come_ && outline_.has_keys)) {
      throw Problem::in_body("duplicate_field", below(source_.pointer, name),
                             in_quotes(name) + " is given twice. Remove one.");
    }
    if (outline_.header.members.size() == kMostMembers) {
      throw Problem::in_body("unknown_field", below(source_.pointer, name),
                             "No document has so many fields. Put your own in 'meta'.");
    }
    if (!keys_come_) outline_.header.members.push_back({name, {}});
    return true;
  }

  [[nodiscard]] bool parse_error(std::size_t /*position*/, const std::string& token,
                                 const Json::exception& error) const {
    constexpr int kNumberOverflow = 406;
    if (error.id != kNumberOverflow) throw syntax_problem(error);
    if (mode_ == Mode::check_syntax) return false;
    const std::vector<Member>& members = outline_.header.members;
    throw Problem::in_body(
        "overflow",
        keys_ ? keys_->pointer()
              : (members.empty() ? source_.pointer : below(source_.pointer, members.back().name)),
        "The number " + in_quotes(token) + " is too large for a double. Scale it down.");
  }

 private:
  bool descend() {
    if (++depth_ <= source_.limits.nesting) return true;
    throw Problem(400, "too_deep",
                  "The JSON nests more than " + std::to_string(source_.limits.nesting) +
                      " deep. Flatten it, or raise --max-nesting.");
  }

  template <class ToKeys, class ToText>
  bool route(const ToKeys& to_keys, const ToText& to_text) {
    if (keys_) {
      to_keys(*keys_);
    } else if (mode_ == Mode::read) {
      if (depth_ == 0)
        throw Problem::in_body("wrong_type", source_.pointer, "A document must be a JSON object.");
      if (keys_come_)
        throw Problem::in_body("wrong_type", below(source_.pointer, "keys"), "keys must be an array.");
      to_text(JsonWriter::resume(outline_.header.members.back().json));
    }
    return true;
  }

  const JsonSource& source_;
  KeyOwner owner_;
  KeyReader::Sink sink_;
  Mode mode_;
  JsonOutline outline_;
  std::optional<KeyReader> keys_;
  std::size_t depth_ = 0;
  std::size_t keys_depth_ = 0;
  bool keys_come_ = false;
};

}  // namespace

JsonOutline read_json(const JsonSource& source, KeyOwner owner, KeyReader::Sink sink) {
  if (source.text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw Problem(400, "empty_body", "The body is empty. Send a JSON document.");
  }
  const auto parse = [&](Events& events) {
    Json::sax_parse(source.text.data(), source.text.data() + source.text.size(), &events);
  };
  Events events(source, owner, std::move(sink), Events::Mode::read);
  try {
    parse(events);
  } catch (const Problem& problem) {
    // Broken syntax further on is the more basic fault.
    Events checker(source, owner, {}, Events::Mode::check_syntax);
    if (problem.status() != 400) parse(checker);
    throw;
  }
  return std::move(events).take();
}

}  // namespace keyrail
