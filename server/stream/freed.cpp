// FreeD's message D1 (Vinten Radamec, free-d installation manual, appendices A and B).

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "curve/base/number_text.hpp"
#include "stream/protocol.hpp"

namespace keyrail::stream {
namespace {

/// One of the message's 24-bit numbers.
struct FreedField {
  std::string_view name;
  std::string_view unit;
  double value;
  double counts_per_unit;
  double least_count;

  [[nodiscard]] double count() const { return std::round(value * counts_per_unit); }
  [[nodiscard]] double most_count() const { return least_count + 0xFF'FFFF; }
};

/// In the order of the message. FreeD gives zoom and focus no unit: ours are micrometres and millimetres.
std::array<FreedField, 8> fields_of(const Frame& frame) {
  constexpr double kPerDegree = 32'768;
  constexpr double kPerMetre = 64'000;
  constexpr double kSigned = -0x80'0000;
  return {{{"pan", "degrees", -frame.pan, kPerDegree, kSigned},
           {"tilt", "degrees", frame.tilt, kPerDegree, kSigned},
           {"roll", "degrees", frame.roll, kPerDegree, kSigned},
           {"X (to the right)", "m", frame.position.x, kPerMetre, kSigned},
           {"Y (forward)", "m", frame.position.y, kPerMetre, kSigned},
           {"height", "m", frame.position.z, kPerMetre, kSigned},
           {"focal length", "mm", frame.focal_length, 1000, 0},
           {"focus distance", "m", frame.focus_distance, 1000, 0}}};
}

void check_range(const FreedField& field, double time) {
  if (field.count() >= field.least_count && field.count() <= field.most_count()) return;
  const std::string unit = ' ' + std::string(field.unit);
  throw std::runtime_error("At " + roughly(time) + " s the camera's " + std::string(field.name) + " is " +
                           roughly(field.value) + unit + ", but FreeD holds only " +
                           roughly(field.least_count / field.counts_per_unit) + " to " +
                           roughly(field.most_count() / field.counts_per_unit) + unit +
                           ". Keep the camera within that, or use --protocol opentrackio.");
}

class Freed final : public Protocol {
 public:
  explicit Freed(std::uint8_t number) : number_(number) {}

  [[nodiscard]] std::string check(const Take& take) const override {
    for (const Frame& frame : take.frames) {
      for (const FreedField& field : fields_of(frame)) check_range(field, frame.time);
    }
    const auto is_shifted = [](const Frame& frame) { return frame.shift_right != 0 || frame.shift_up != 0; };
    return std::ranges::any_of(take.frames, is_shifted)
               ? "FreeD has no lens shift, so the camera's shift is left out."
               : "";
  }

  std::string packet(const Frame& frame, std::uint64_t /*sequence*/) override {
    std::string bytes{'\xD1', static_cast<char>(number_)};
    for (const FreedField& field : fields_of(frame))
      append_big_endian(bytes, static_cast<std::uint64_t>(static_cast<std::int64_t>(field.count())), 3);
    append_big_endian(bytes, 0, 2);  // Spare.
    unsigned checksum = 0x40;
    for (const char byte : bytes) checksum -= static_cast<unsigned char>(byte);
    append_big_endian(bytes, checksum, 1);
    return bytes;
  }

 private:
  std::uint8_t number_;
};

}  // namespace

std::unique_ptr<Protocol> freed(const Identity& identity) { return std::make_unique<Freed>(identity.number); }

}  // namespace keyrail::stream
