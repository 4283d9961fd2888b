// OpenTrackIO 1.0.1 (SMPTE RIS OSVP): a JSON sample behind a header of 16 bytes. A sample is at most about
// 1,200 bytes, so it always fits one datagram.

#include <cmath>
#include <numeric>
#include <random>

#include "document/json/json_writer.hpp"
#include "document/json/problem.hpp"
#include "stream/protocol.hpp"

namespace keyrail::stream {
namespace {

struct Fraction {
  std::int64_t numerator;
  std::int64_t denominator;
};

Fraction fraction_of(FrameRate rate) {
  constexpr double kLargest = 2'147'483'647;
  for (double scale = 1; std::max(rate.frames, rate.seconds) * scale <= kLargest; scale *= 10) {
    const double frames = std::round(rate.frames * scale);
    const double seconds = std::round(rate.seconds * scale);
    if (frames / scale != rate.frames || seconds / scale != rate.seconds) continue;
    const Fraction whole{std::llround(frames), std::llround(seconds)};
    const std::int64_t common = std::gcd(whole.numerator, whole.denominator);
    return {whole.numerator / common, whole.denominator / common};
  }
  throw Problem::in_query("bad_parameter", "fps",
                          "OpenTrackIO needs a rate with fewer digits, or a fraction such as 100/3.");
}

/// A version 4 UUID.
std::string random_urn(std::mt19937_64& random) {
  std::string urn = "urn:uuid:xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
  for (char& c : urn) {
    if (c == 'x') c = "0123456789abcdef"[random() % 16];
    if (c == 'y') c = "89ab"[random() % 4];
  }
  return urn;
}

std::mt19937_64 seeded_generator() {
  std::random_device device;
  std::seed_seq seed{device(), device(), device(), device()};
  return std::mt19937_64(seed);
}

void write_fraction(JsonWriter& json, std::string_view name, Fraction fraction) {
  json.key(name)
      .begin_object()
      .key("num")
      .number(fraction.numerator)
      .key("denom")
      .number(fraction.denominator)
      .end_object();
}

/// The camera's own time as non-drop timecode, which exists only for whole and NTSC rates up to 120.
void write_timecode(JsonWriter& json, double time, Fraction rate) {
  constexpr std::int64_t kFastest = 120;
  const double fps = static_cast<double>(rate.numerator) / static_cast<double>(rate.denominator);
  const std::int64_t nominal = std::llround(fps);
  const bool is_ntsc = rate.numerator * 1001 == nominal * 1000 * rate.denominator;
  if (nominal > kFastest || (rate.denominator != 1 && !is_ntsc)) return;
  const std::int64_t day = nominal * 24 * 60 * 60;
  // The margin keeps a start half way between two frames from rounding now up and now down.
  const double nearest = std::floor(time * fps + 0.501);
  const std::int64_t frames = (std::llround(std::fmod(nearest, static_cast<double>(day))) + day) % day;
  const std::int64_t seconds = frames / nominal;
  json.key("timecode")
      .begin_object()
      .key("hours")
      .number(seconds / 3600)
      .key("minutes")
      .number(seconds / 60 % 60);
  json.key("seconds").number(seconds % 60).key("frames").number(frames % nominal);
  write_fraction(json, "frameRate", rate);
  json.end_object();
}

void write_lens(JsonWriter& json, const Frame& frame) {
  json.key("lens").begin_object().key("pinholeFocalLength").number(frame.focal_length);
  // The schema allows neither of these to be 0.
  if (frame.focus_distance > 0) json.key("focusDistance").number(frame.focus_distance);
  if (frame.f_stop > 0) json.key("fStop").number(frame.f_stop);
  // Where the optical axis meets the picture, from its centre, with y down. It moves against the shift.
  json.key("projectionOffset").begin_object().key("x").number(0 - frame.shift_right * frame.picture_width);
  json.key("y").number(frame.shift_up * frame.picture_height).end_object().end_object();
}

void write_transform(JsonWriter& json, const Frame& frame) {
  json.key("transforms").begin_array().begin_object().key("translation").begin_object();
  json.key("x").number(frame.position.x).key("y").number(frame.position.y).key("z").number(frame.position.z);
  json.end_object().key("rotation").begin_object();
  json.key("pan").number(frame.pan).key("tilt").number(frame.tilt).key("roll").number(frame.roll);
  json.end_object().key("id").text("Camera").end_object().end_array();
}

/// Fletcher-16, with sums modulo 256 in place of the usual 255.
unsigned fletcher_checksum(std::string_view bytes) {
  unsigned sum = 0;
  unsigned sum_of_sums = 0;
  for (const char byte : bytes) {
    sum += static_cast<unsigned char>(byte);
    sum_of_sums += sum;
  }
  return (sum_of_sums % 256) << 8U | sum % 256;
}

class OpenTrackIo final : public Protocol {
 public:
  explicit OpenTrackIo(const Identity& identity) : identity_(identity), rate_(fraction_of(identity.rate)) {}

  [[nodiscard]] std::string check(const Take& /*take*/) const override { return {}; }

  std::string packet(const Frame& frame, std::uint64_t sequence) override {
    constexpr unsigned kJsonEncoding = 1;
    constexpr unsigned kLastSegment = 0x8000;
    const std::string payload = sample(frame, sequence);
    std::string header = "OTrk";
    append_big_endian(header, 0, 1);  // Reserved.
    append_big_endian(header, kJsonEncoding, 1);
    append_big_endian(header, sequence, 2);
    append_big_endian(header, 0, 4);  // The segment's offset.
    append_big_endian(header, kLastSegment | payload.size(), 2);
    append_big_endian(header, fletcher_checksum(header + payload), 2);
    return header + payload;
  }

 private:
  std::string sample(const Frame& frame, std::uint64_t sequence) {
    std::string text;
    JsonWriter json(text);
    json.begin_object().key("protocol").raw(R"({"name":"OpenTrackIO","version":[1,0,1]})");
    json.key("sampleId").text(random_urn(random_)).key("sourceId").text(source_id_);
    json.key("sourceNumber").number(identity_.number);
    // Every packet has the static part, since a receiver may join at any time.
    json.key("static").begin_object().key("camera").begin_object();
    json.key("make").text("Keyrail").key("label").text(identity_.camera);
    json.key("activeSensorPhysicalDimensions").begin_object().key("width").number(frame.picture_width);
    json.key("height").number(frame.picture_height).end_object().end_object().end_object();
    json.key("timing").begin_object().key("mode").text("external");
    json.key("sequenceNumber").number(static_cast<std::uint32_t>(sequence));
    write_fraction(json, "sampleRate", rate_);
    write_timecode(json, frame.time, rate_);
    json.end_object();
    write_lens(json, frame);
    write_transform(json, frame);
    json.end_object();
    return text;
  }

  Identity identity_;
  Fraction rate_;
  std::mt19937_64 random_ = seeded_generator();
  std::string source_id_ = random_urn(random_);
};

}  // namespace

std::unique_ptr<Protocol> opentrackio(const Identity& identity) {
  return std::make_unique<OpenTrackIo>(identity);
}

}  // namespace keyrail::stream
