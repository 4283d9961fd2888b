// A key edit compiles only the keys near it. The result must be, bit for bit, that of compiling them all.

#include <bit>
#include <random>

#include "document/change/camera_keys.hpp"
#include "document/change/key_edit.hpp"
#include "document/compile/check.hpp"
#include "document/reading.hpp"

namespace keyrail::test {
namespace {

/// Everything that a model is made of, as bits.
class ModelBits {
 public:
  explicit ModelBits(const Model& model) {
    if (model.track()) add(model.track());
    if (model.rotation()) add(model.rotation());
    if (!model.camera()) return;
    const Camera& camera = *model.camera();
    for (const CameraChannel& channel : kCameraChannels)
      channel.track != nullptr ? add(camera.spec().*channel.track) : add(camera.spec().rotation);
    add(camera.span());
    add(camera.magnitude());
  }

  std::vector<std::uint64_t> bits;

 private:
  void add(double number) { bits.push_back(std::bit_cast<std::uint64_t>(number)); }
  void add(std::span<const double> numbers) {
    for (const double number : numbers) add(number);
  }
  void add(const Span& span) {
    add(std::array{span.start, span.end, 1.0 * static_cast<int>(span.before),
                   1.0 * static_cast<int>(span.after)});
  }

  void add(const Curve& curve) {
    const Timeline& timeline = curve.timeline();
    add(curve.span());
    add(timeline.breaks());
    add(timeline.rates());
    add(curve.last_value());
    add(curve.magnitude());
    bits.insert(bits.end(), {timeline.eases().size(), curve.is_local() ? 1U : 0U});
    for (const Joint& joint : timeline.joints()) add(joint.cut ? -joint.time : joint.time);
    std::vector<double> times;
    for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
      add(curve.coefficients(segment));
      times.push_back(timeline.time_of(segment, 0.3));
    }
    std::vector<double> values(times.size() * curve.dimension());
    curve.sample(times, 0, values);
    add(values);
  }

  void add(const TrackPtr& track) { track ? add(track->curve()) : add(-1); }

  void add(const RotationTrackPtr& track) {
    if (!track) return add(-1);
    add(track->curve());
    for (std::size_t segment = 0; segment < track->sphere().size(); ++segment) {
      const SphereSegment& part = track->sphere()[segment];
      bits.push_back(static_cast<std::uint64_t>(part.kind));
      add(to_vector(part.start));
      for (const Vec3& turn : part.turns) add(to_vector(turn));
    }
  }
};

/// A field that keys may have.
struct KeyPart {
  std::string name;
  int dimension = 1;
  unsigned in_every = 1;  ///< About one key in this many has it.
};

struct EditedKind {
  std::string name;
  Collection collection;
  std::string members;  ///< In which each @ stands for the keys of the next channel.
  std::vector<KeyPart> own;
  std::vector<KeyPart> channels = {};
  bool is_spliced = true;

  friend std::ostream& operator<<(std::ostream& out, const EditedKind& kind) { return out << kind.name; }
};

class RandomKeys {
 public:
  static constexpr unsigned kKeys = 900;
  static constexpr unsigned kEnd = 2 * kKeys + 40;

  unsigned below(unsigned end) { return static_cast<unsigned>(random_() % end); }

  /// Mostly with no settings. The first part is always there.
  std::string key(unsigned time, const std::vector<KeyPart>& parts, unsigned plain_in_every) {
    constexpr std::array kSettings{R"(,"cut":true)",
                                   R"(,"ease":"out-sine")",
                                   R"(,"tension":0.5)",
                                   R"(,"interpolation":"chordal")",
                                   R"(,"interpolation":"nearest")",
                                   R"(,"interpolation":"linear")",
                                   R"(,"interpolation":"monotone")",
                                   R"(,"interpolation":"hermite","out_weight":0.2)"};
    std::string json = R"({"time":)" + std::to_string(time);
    for (const KeyPart& part : parts) {
      if (&part != parts.data() && below(part.in_every) != 0) continue;
      std::string numbers;
      for (int c = 0; c < part.dimension; ++c) numbers += (c > 0 ? "," : "") + number(part);
      json += ",\"" + part.name + "\":" + (part.dimension > 1 ? '[' + numbers + ']' : numbers);
    }
    return json + (below(plain_in_every) == 0 ? kSettings[below(kSettings.size())] : "") + '}';
  }

  std::string list(const std::vector<KeyPart>& parts, unsigned plain_in_every) {
    std::string json;
    for (unsigned time = 20; time < 20 + 2 * kKeys; time += 2 * parts.front().in_every)
      json += ',' + key(time, parts, plain_in_every);
    return R"("keys":[)" + json.substr(1) + ']';
  }

  std::string document(const EditedKind& kind, unsigned plain_in_every) {
    std::string members = kind.members;
    for (const KeyPart& channel : kind.channels)
      members.replace(members.find('@'), 1,
                      list({{"value", channel.dimension, channel.in_every}}, plain_in_every));
    return '{' + members + (kind.own.empty() ? "" : ',' + list(kind.own, plain_in_every)) + '}';
  }

 private:
  std::string number(const KeyPart& part) {
    return std::to_string(part.name == "euler" || part.name == "roll" ? below(300) : 1 + below(99));
  }

  std::mt19937 random_{20};
};

std::vector<EditedKind> edited_kinds() {
  constexpr Collection kTrack = Collection::tracks;
  constexpr Collection kCamera = Collection::cameras;
  const KeyPart position{"position", 3};
  const KeyPart target{"target", 3};
  const std::string rotation = R"("kind":"rotation")";
  return {
      {"points", kTrack, R"("after":"loop")", {{"value", 3}}},
      {"quaternions", kTrack, rotation, {{"value", 4}}},
      {"slerps", kTrack, rotation + R"(,"interpolation":"linear")", {{"value", 4}}},
      {"by_components", kTrack, rotation + R"(,"interpolation":"hermite")", {{"value", 4}}},
      {"euler", kTrack, rotation, {{"euler", 3}}},
      {"shortest", kTrack, rotation + R"(,"shortest":true)", {{"euler", 3}}},
      {"unwrapped", kTrack, rotation + R"(,"unwrap":true)", {{"euler", 3}}, {}, false},
      {"look_at", kCamera, R"("after":"ping-pong")", {position, target, {"fov"}}},
      {"eased", kCamera, R"("ease":"in-quad","shake":"handheld")", {position, {"rotation", 4}}},
      {"sparse", kCamera, R"("aspect":2)", {position, {"euler", 3, 9}, {"fov", 1, 90}, {"roll", 1, 900}}},
      {"tracks",
       kCamera,
       R"("position":{@},"rotation":{@},"fov":{"after":"loop",@})",
       {},
       {position, {"rotation", 4, 2}, {"fov", 1, 70}}},
      {"both",
       kCamera,
       R"("target":{@},"fov":50,"roll":{"interpolation":"natural",@})",
       {position},
       {target, {"roll", 1, 3}}},
      {"paced_lens", kCamera, R"("fov":{"pacing":"smooth",@})", {position, target}, {{"fov", 1, 50}}},
      {"following", kCamera, R"("target":{"follow":"hero","damping":1})", {position, {"fov"}}},
      {"closed", kCamera, R"("closed":true,"fov":{@})", {position}, {{"fov", 1, 5}}, false},
  };
}

Referents the_hero(std::span<const Reference> /*references*/) {
  static const Model hero =
      track(R"({"keys":[{"time":0,"value":[0,0,0]},{"time":9,"value":[1,2,3]}]})").model;
  return {{{Collection::tracks, "hero"}, hero}};
}

/// The first thing that has a curve.
const Curve& leading_curve(const Model& model) {
  if (model.rotation()) return model.rotation()->curve();
  return (model.track() ? model.track() : model.camera()->spec().position)->curve();
}

/// Adds, changes or removes keys, often near an end. Empty if that is refused or changes nothing.
std::optional<Checked> edit_at_random(const Checked& before, const EditedKind& kind, RandomKeys& random) {
  const unsigned near_end = random.below(2) * (RandomKeys::kEnd - 30) + random.below(30);
  const unsigned time = random.below(4) == 0 ? near_end : random.below(RandomKeys::kEnd);
  std::vector<KeyPart> parts = kind.own;
  parts.insert(parts.end(), kind.channels.begin(), kind.channels.end());
  if (random.below(3) == 0) parts = {parts.at(random.below(static_cast<unsigned>(parts.size())))};
  const CameraChannel* only = nullptr;
  if (!kind.channels.empty() && random.below(4) == 0) {
    parts = {kind.channels.back()};
    only = find_channel(parts.front().name);
  }
  try {
    if (random.below(4) == 0) {
      const unsigned length = random.below(8) == 0 ? 120 : 2;
      return remove_keys(before.document, time, time + length, &before.model, only, the_hero);
    }
    return add_keys(before.document, '[' + random.key(time, parts, 3) + ']', {}, &before.model, only,
                    the_hero);
  } catch (const Problem&) {
    return std::nullopt;
  }
}

class Recompile : public testing::TestWithParam<EditedKind> {};

TEST_P(Recompile, GivesTheBitsOfAWholeCompile) {
  constexpr int kEdits = 30;
  const EditedKind& kind = GetParam();
  RandomKeys random;
  int edits = 0;
  int shared = 0;
  // With few settings, an edit often adds or removes the only ease.
  for (const unsigned plain_in_every : {4U, 100'000U}) {
    Checked current = read_motion(kind.collection, random.document(kind, plain_in_every), {}, the_hero);
    std::size_t count = listed_keys(current.document).size();
    for (int round = 0; round < kEdits; ++round) {
      std::optional<Checked> next = edit_at_random(current, kind, random);
      if (!next) continue;
      const Checked whole = check_with(compile_motion, next->document, {}, {}, Origin::sent, the_hero);
      ASSERT_TRUE(ModelBits(next->model).bits == ModelBits(whole.model).bits) << "round " << round;
      ASSERT_EQ(document_json(next->document), document_json(whole.document));
      count = listed_count(next->document, current.document, count);
      ASSERT_EQ(count, listed_keys(whole.document).size()) << "round " << round;
      ++edits;
      shared += leading_curve(next->model).coefficient_rows().is_contiguous() ? 0 : 1;
      current = std::move(*next);
    }
  }
  EXPECT_GT(edits, kEdits);
  EXPECT_TRUE(shared > 0 || !kind.is_spliced);
}

INSTANTIATE_TEST_SUITE_P(Kinds, Recompile, testing::ValuesIn(edited_kinds()));

std::string long_list(const std::string& fields) {
  std::string keys;
  for (int time = 0; time < 3000; ++time) keys += R"(,{"time":)" + std::to_string(time) + ',' + fields + '}';
  return R"("keys":[)" + keys.substr(1) + ']';
}

TEST(RecompileSharing, AnEditSharesFarSegmentsUntouchedChannelsAndEqualTimes) {
  const Checked before = camera(R"({"fov":{)" + long_list(R"("value":40)") + "}," +
                                long_list(R"("position":[1,2,3],"target":[0,0,0])") + '}');
  const Checked after = add_keys(before.document, R"([{"time":1500.5,"position":[4,4,4],"target":[1,1,1]}])",
                                 {}, &before.model);
  const CameraSpec& was = before.model.camera()->spec();
  const CameraSpec& now = after.model.camera()->spec();
  EXPECT_EQ(now.fov, was.fov);
  EXPECT_EQ(now.position->curve().coefficients(2900).data(), was.position->curve().coefficients(2899).data());
  EXPECT_EQ(now.position->curve().timeline().breaks().data(), now.target->curve().timeline().breaks().data());
}

TEST(RecompileSharing, RemovingTheOnlyEaseOrTheLargestKeyLeavesNoTrace) {
  const Checked before = track('{' + long_list(R"("value":1)") + '}');
  const Checked eased =
      add_keys(before.document, R"([{"time":900.5,"value":1e9,"ease":"in-quad"}])", {}, &before.model);
  EXPECT_TRUE(eased.model.track()->curve().timeline().has_eases());
  const std::optional<Checked> after = remove_keys(eased.document, 900.5, 900.5, &eased.model);
  EXPECT_TRUE(ModelBits(after.value().model).bits == ModelBits(before.model).bits);
}

TEST(RecompileSharing, OneQuaternionAmongEulerKeysChangesHowAllAreInterpolated) {
  const Checked before = track(R"({"kind":"rotation",)" + long_list(R"("euler":[0,400,0])") + '}');
  const Checked mixed = add_keys(before.document, R"([{"time":7.5,"value":[0,0,0,1]}])", {}, &before.model);
  EXPECT_FALSE(mixed.model.rotation()->is_euler());
  const Checked far = add_keys(mixed.document, R"([{"time":2000.5,"euler":[9,0,0]}])", {}, &mixed.model);
  EXPECT_TRUE(ModelBits(far.model).bits == ModelBits(check_document(far.document).model).bits);
  EXPECT_TRUE(remove_keys(far.document, 7.5, 7.5, &far.model).value().model.rotation()->is_euler());
}

}  // namespace
}  // namespace keyrail::test
