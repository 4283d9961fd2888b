#include "document/source/json_reader.hpp"

#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "document/json/json_scanner.hpp"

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
  const bool is_literal = message.starts_with("invalid literal");
  return {
      400, "bad_json",
      detail + (is_literal ? ". JSON has no NaN, Infinity or comments, and its strings take double quotes."
                           : ".")};
}

[[noreturn]] void refuse_depth(const Limits& limits) {
  throw Problem(400, "too_deep",
                "The JSON nests more than " + std::to_string(limits.nesting) +
                    " deep. Flatten it, or raise --max-nesting.");
}

/// Has nlohmann read the text, keeping nothing, and throws at the first fault of syntax or depth.
class SyntaxCheck {
 public:
  static void run(const JsonSource& source) {
    SyntaxCheck check(source.limits);
    Json::sax_parse(source.text.data(), source.text.data() + source.text.size(), &check);
  }

  static bool null() { return true; }
  static bool boolean(bool /*value*/) { return true; }
  static bool number_integer(std::int64_t /*value*/) { return true; }
  static bool number_unsigned(std::uint64_t /*value*/) { return true; }
  static bool number_float(double /*value*/, const std::string& /*text*/) { return true; }
  static bool string(const std::string& /*value*/) { return true; }
  static bool binary(const Json::binary_t& /*value*/) { return true; }
  static bool key(const std::string& /*name*/) { return true; }
  bool start_array(std::size_t /*size*/) {
    if (++depth_ > limits_.nesting) refuse_depth(limits_);
    return true;
  }
  bool end_array() { return depth_-- > 0; }
  bool start_object(std::size_t size) { return start_array(size); }
  bool end_object() { return end_array(); }
  static bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                          const Json::exception& error) {
    constexpr int kNumberOverflow = 406;
    if (error.id != kNumberOverflow) throw syntax_problem(error);
    return false;
  }

 private:
  explicit SyntaxCheck(const Limits& limits) : limits_(limits) {}

  Limits limits_;
  std::size_t depth_ = 0;
};

/// Sends the scanner's events for keys to a KeyReader, and writes the other members back as text.
class Events {
 public:
  Events(const JsonSource& source, KeyOwner owner, KeyReader::Sink sink)
      : source_(source), owner_(owner), sink_(std::move(sink)) {}

  JsonOutline take() && {
    std::erase_if(outline_.header.members, [](const Member& member) { return member.json == "null"; });
    return std::move(outline_);
  }

  static std::optional<std::string> decode_string(std::string_view token) {
    const Json parsed = Json::parse(token, nullptr, false);
    return parsed.is_string() ? std::optional(parsed.get<std::string>()) : std::nullopt;
  }

  /// One too small for a double is zero; one too large is refused.
  [[nodiscard]] double extreme_number(std::string_view token) const {
    if (const Json parsed = Json::parse(token, nullptr, false); parsed.is_number())
      return parsed.get<double>();
    const std::vector<Member>& members = outline_.header.members;
    const std::string member =
        members.empty() ? source_.pointer : below(source_.pointer, members.back().name);
    throw Problem::in_body("overflow", keys_ ? keys_->pointer() : member,
                           "The number " + in_quotes(token) + " is too large for a double. Scale it down.");
  }

  void null() {
    point_.reset();
    route([](KeyReader& keys) { keys.null(); }, [](JsonWriter json) { json.null(); });
  }
  void flag(bool value) {
    point_.reset();
    route([&](KeyReader& keys) { keys.flag(value); }, [&](JsonWriter json) { json.flag(value); });
  }
  void number(double value, std::string_view as_written) {
    if (point_) point_->components.set(as_written);
    route([&](KeyReader& keys) { keys.number(value); }, [&](JsonWriter json) { json.raw(as_written); });
  }
  void text(std::string_view value) {
    point_.reset();
    route([&](KeyReader& keys) { keys.text(value); }, [&](JsonWriter json) { json.text(value); });
  }

  void begin_object() {
    if (depth_ > 0)
      route([](KeyReader& keys) { keys.begin_object(); }, [](JsonWriter json) { json.begin_object(); });
    if (depth_ > 0 && !keys_ && !meta_depth_) point_ = {outline_.header.members.back().json.size() - 1};
    descend();
  }
  void end_object() {
    if (meta_depth_ == depth_) meta_depth_.reset();
    if (--depth_ > 0 && !end_point())
      route([](KeyReader& keys) { keys.end_object(); }, [](JsonWriter json) { json.end_object(); });
  }
  void begin_array() {
    point_.reset();
    if (!keys_ && sink_ && (depth_ == 0 || keys_come_)) {
      outline_.is_array = depth_ == 0;
      outline_.keys_pointer = depth_ == 0 ? source_.pointer : below(source_.pointer, "keys");
      keys_.emplace(owner_, outline_.keys_pointer, source_.limits, sink_);
      keys_depth_ = depth_;
      keys_come_ = false;
      outline_.has_keys = true;
    } else {
      route([](KeyReader& keys) { keys.begin_array(); }, [](JsonWriter json) { json.begin_array(); });
    }
    descend();
  }
  void end_array() {
    if (--depth_ == keys_depth_ && keys_) {
      keys_.reset();
    } else {
      route([](KeyReader& keys) { keys.end_array(); }, [](JsonWriter json) { json.end_array(); });
    }
  }

  void name(std::string_view name) {
    if (point_ && !point_->components.choose(name)) point_.reset();
    if (meta_depth_ == depth_) meta_depth_.reset();
    if (!keys_ && !meta_depth_ && name == "meta") meta_depth_ = depth_;
    if (depth_ > 1) {
      route([&](KeyReader& keys) { keys.name(name); }, [&](JsonWriter json) { json.key(name); });
      return;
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
    if (!keys_come_) outline_.header.members.push_back({std::string(name), {}});
  }

 private:
  /// An object that is being written as text, and so far looks like {"x": 1, "y": 2}.
  struct Point {
    std::size_t start = 0;  ///< Of its text.
    NamedComponents<std::string_view> components;
  };

  /// If the object that ends here is a point or a quaternion, rewrites it as an array and returns true.
  bool end_point() {
    const std::optional<Point> point = std::exchange(point_, std::nullopt);
    if (!point || point->components.in_order().empty()) return false;
    std::string& text = outline_.header.members.back().json;
    text.resize(point->start);
    text += '[';
    JsonWriter json = JsonWriter::resume(text);
    for (const std::string_view number : point->components.in_order()) json.raw(number);
    json.end_array();
    return true;
  }

  void descend() {
    // The scanner recurses, so no limit may let it overrun the stack.
    constexpr std::size_t kDeepest = 1000;
    if (++depth_ > std::min(source_.limits.nesting, kDeepest)) refuse_depth(source_.limits);
  }

  template <class ToKeys, class ToText>
  void route(const ToKeys& to_keys, const ToText& to_text) {
    if (keys_) {
      to_keys(*keys_);
      return;
    }
    if (depth_ == 0)
      throw Problem::in_body("wrong_type", source_.pointer, "A document must be a JSON object.");
    if (keys_come_)
      throw Problem::in_body("wrong_type", below(source_.pointer, "keys"), "keys must be an array.");
    to_text(JsonWriter::resume(outline_.header.members.back().json));
  }

  const JsonSource& source_;
  KeyOwner owner_;
  KeyReader::Sink sink_;
  JsonOutline outline_;
  std::optional<KeyReader> keys_;
  std::size_t depth_ = 0;
  std::size_t keys_depth_ = 0;
  bool keys_come_ = false;
  std::optional<Point> point_;
  std::optional<std::size_t> meta_depth_;  ///< While inside a `meta`, which stays just as it was written.
};

}  // namespace

JsonOutline read_json(const JsonSource& source, KeyOwner owner, KeyReader::Sink sink) {
  if (source.text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
    throw Problem(400, "empty_body", "The body is empty. Send a JSON document.");
  }
  Events events(source, owner, std::move(sink));
  try {
    if (JsonScanner(source.text, events).run()) return std::move(events).take();
  } catch (const Problem& problem) {
    // If the syntax is broken further on, report that instead.
    if (problem.status() != 400) SyntaxCheck::run(source);
    throw;
  }
  SyntaxCheck::run(source);
  throw Problem(400, "bad_json",
                "The JSON is broken: it has a stray character, such as a NUL, outside its value.");
}

}  // namespace keyrail
