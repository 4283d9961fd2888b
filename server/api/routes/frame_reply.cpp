#include "api/routes/frame_reply.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <vector>

#include "curve/base/number_text.hpp"
#include "document/json/number_writer.hpp"

namespace keyrail {
namespace {

/// Within these limits, a frame is quick enough to compute on a network thread.
constexpr std::size_t kMostTracks = 500;
constexpr std::size_t kMostComponents = 16;

std::optional<double> lone_time(const Query& query) {
  for (const std::string_view other : {"fields", "by", "precision"}) {
    if (query.has(other)) return std::nullopt;
  }
  return parse_number(query.text("at").value_or(""));
}

/// The tracks' data is rarely in the processor's cache. Fetching all of it in one short loop lets the
/// cache misses overlap.
void prefetch(std::span<const Curve* const> curves, double time) {
  for (const Curve* curve : curves) {
    if (time < curve->span().start || time >= curve->span().end) continue;
    const std::size_t segment = curve->timeline().index().find(time);
    __builtin_prefetch(&curve->timeline().rates()[segment]);
    __builtin_prefetch(&curve->coefficients(segment).front());
    __builtin_prefetch(&curve->coefficients(segment).back());
  }
}

char* put(char* at, std::string_view text) { return std::ranges::copy(text, at).out; }

void write_track(std::string& out, const Snapshot& snapshot, std::string_view time, std::string_view value) {
  std::array<char, 2 * kLongestId + (kMostComponents + 4) * kNumberRoom> text;
  char* at = put(put(put(text.data(), "\""), snapshot.address.id), R"(":{"id":")");
  at = put(put(at, snapshot.address.id), R"(","revision":)");
  at = std::to_chars(at, at + kNumberRoom, snapshot.version.revision).ptr;
  at = put(put(put(at, R"(,"time":[)"), time),
           snapshot.model.is_scalar() ? R"(],"value":[)" : R"(],"value":[[)");
  out.append(text.data(), put(put(at, value), snapshot.model.is_scalar() ? "]}," : "]]},"));
}

}  // namespace

std::optional<std::string> frame_json(const Query& query, std::span<const SnapshotPtr> snapshots,
                                      const Limits& limits) {
  const std::optional<double> time = lone_time(query);
  const std::size_t most = std::min(kMostTracks, limits.reply_numbers / (kMostComponents + 1));
  if (!time || snapshots.empty() || snapshots.size() > most) return std::nullopt;
  std::vector<const Curve*> curves;
  curves.reserve(snapshots.size());
  std::size_t numbers = 0;
  for (const SnapshotPtr& snapshot : snapshots) {
    const Track* track = snapshot->model.track().get();
    if (track == nullptr || !track->is_keyed() || track->dimension() > kMostComponents) return std::nullopt;
    curves.push_back(&track->curve());
    numbers += track->dimension();
  }
  prefetch(curves, *time);

  std::array<char, kNumberRoom> digits;
  const std::string_view time_text(digits.data(), write_number(digits.data(), *time));
  constexpr std::size_t kTypicalBytes = 160;
  std::string out;
  out.reserve(kTypicalBytes * snapshots.size());
  out += R"({"tracks":{)";
  // Sampling and writing go faster in loops of their own, where one track need not wait for the last.
  std::vector<double> values(numbers);
  for (std::size_t first = 0; const Curve* curve : curves) {
    curve->sample({&*time, 1}, 0, std::span(values).subspan(first, curve->dimension()));
    first += curve->dimension();
  }
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) refuse_overflow();
  std::vector<char> text((numbers + 1) * kNumberRoom);
  const char* const end = write_json_items(text.data(), values, 0);
  const char* from = text.data();
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const char* to = from;
    for (std::size_t c = 0; c < curves[i]->dimension(); ++c)
      to = static_cast<const char*>(std::memchr(to, ',', static_cast<std::size_t>(end - to))) + 1;
    write_track(out, *snapshots[i], time_text, {from, to - 1});
    from = to;
  }
  out.back() = '}';
  out += R"(,"cameras":{}})";
  return out;
}

}  // namespace keyrail
