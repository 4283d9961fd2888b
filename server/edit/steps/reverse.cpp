// The same span, played backwards.

#include <algorithm>
#include <utility>

#include "document/json/number_grid.hpp"
#include "edit/recast/recast.hpp"
#include "edit/recast/reverse_ease.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

/// A step holds the value that it leaves. Backwards it jumps at once, and holds the value that it goes to.
constexpr std::string_view kReversedStep = "steps(1, start)";

void swap_fields(Key& key, KeyField a, KeyField b) {
  const Key old = key;
  key.erase(a);
  key.erase(b);
  key.copy(a, old, b);
  key.copy(b, old, a);
}

void swap_members(Header& header, std::string_view a, std::string_view b) {
  for (Member& member : header.members) {
    if (member.name == a || member.name == b) member.name = member.name == a ? b : a;
  }
}

/// Turns round what belongs to the key itself, and clears what belongs to a segment.
void reverse_key(Key& key) {
  swap_fields(key, KeyField::in, KeyField::out);
  swap_fields(key, KeyField::in_handle, KeyField::out_handle);
  swap_fields(key, KeyField::in_weight, KeyField::out_weight);
  for (const KeyField field : {KeyField::in, KeyField::out, KeyField::bias})
    map_field(key, field, [](const Vector& numbers) { return Vector(numbers.size()) - numbers; });
  for (const KeyField field : {KeyField::interpolation, KeyField::ease, KeyField::cut}) key.erase(field);
}

/// Gives `key` the segment that used to leave `from` and arrive at it.
void take_segment(Key& key, const Key& from, const Header& header) {
  const Interpolation scheme = scheme_leaving(from, header);
  if (scheme == Interpolation::step) {
    key.set_ease(kReversedStep);
  } else if (scheme == Interpolation::ease && from.has(KeyField::ease) && from.ease() == kReversedStep) {
    if (scheme_leaving(key, header) != Interpolation::step) key.set_interpolation(Interpolation::step);
  } else {
    key.copy(KeyField::interpolation, from);
    if (from.has(KeyField::ease)) key.set_ease(reverse_ease(from.ease()));
  }
}

/// The elements of an array in the opposite order.
std::string reversed_array(std::string_view json) {
  std::vector<std::string_view> elements = array_elements(json, "");
  std::ranges::reverse(elements);
  std::string text;
  JsonWriter writer(text);
  writer.begin_array();
  for (const std::string_view element : elements) writer.raw(element);
  writer.end_array();
  return text;
}

bool reverse_curve(Header& track) {
  Header curve = read_json({track.find("curve")->json, Limits::none()}).header;
  if (curve.find("points") == nullptr) return false;
  for (Member& member : curve.members) {
    if (member.name == "points" || member.name == "weights") member.json = reversed_array(member.json);
    if (member.name != "knots" && member.name != "parameters") continue;
    std::vector<double> numbers = read_number_grid(member.json, "").numbers;
    const double sum = numbers.front() + numbers.back();
    std::ranges::reverse(numbers);
    for (double& number : numbers) number = sum - number;
    member.json.clear();
    JsonWriter(member.json).numbers(numbers);
  }
  track.set("curve", curve.json());
  return true;
}

class Reverse final : public Recast {
 public:
  Reverse(const Span& span, bool is_camera_closed)
      : Recast(span.start, span.end, {span.end, span.start, -1}), is_camera_closed_(is_camera_closed) {}

  bool change(Document& document, const CameraChannel* /*channel*/) const override {
    Fields fields(document.header, "");
    if (!document.keys.pages.empty())
      reverse_keys(document, fields.flag("closed").value_or(is_camera_closed_));
    swap_members(document.header, "before", "after");
    for (const std::string_view name : {"ease", "pacing"}) {
      if (const std::optional<std::string> ease = fields.text(name))
        fields.respell(name, reverse_ease(*ease));
    }
    if (const std::optional<double> bias = fields.number("bias"))
      document.header.set("bias", json_number(0 - *bias));
    return !fields.has("curve") || reverse_curve(document.header);
  }

 private:
  void reverse_keys(Document& document, bool is_closed) const {
    const KeyList& list = document.keys;
    std::vector<Key> old = unpack_keys(list);
    // The closing segment is reversed like the others while a copy of the first key stands at its end.
    const bool has_closing_segment = is_closed && old.size() > 1 && list.time_of(old.back()) < to();
    if (has_closing_segment) {
      old.push_back(old.front());
      set_key_time(old.back(), to(), list.rate);
    }
    std::vector<Key> keys;
    keys.reserve(old.size());
    for (std::size_t i = old.size(); i-- > (has_closing_segment ? 1 : 0);) {
      Key& key = keys.emplace_back(old[i]);
      reverse_key(key);
      const double time = list.time_of(old[i]);
      set_key_time(key, time == from() ? to() : times()(time), list.rate);
      if (i + 1 < old.size() && old[i + 1].is_cut()) key.set_number(KeyField::cut, 1);
      if (i > 0 && list.time_of(old[i - 1]) < time) take_segment(key, old[i - 1], document.header);
    }
    document.keys = pack_keys(keys, list.rate);
    if (has_closing_segment) document.header.set("period", json_number(to() - from()));
  }

  bool is_camera_closed_;
};

StepResult run_reverse(Step& step) {
  const Member* closed = step.document().header.find("closed");
  return Reverse(step.model().span(), closed != nullptr && closed->json == "true").run(step);
}

}  // namespace

StepKind reverse_step() { return {"reverse", {"tolerance"}, run_reverse}; }

}  // namespace keyrail
