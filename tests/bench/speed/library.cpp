// The library beside Boost.Math, memcpy and nlohmann/json, on the documents in a folder that `run` fills.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <boost/math/interpolators/cubic_hermite.hpp>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "document/compile/model.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kSamples = 100'000;

enum class Order : std::uint8_t { grid, shuffled };

std::filesystem::path& folder() {
  static std::filesystem::path path;
  return path;
}

std::string text_of(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(folder() / (name + ".json")).rdbuf();
  return text.str();
}

Model load(const std::string& name, Collection collection = Collection::tracks) {
  return read_document(collection, text_of(name), {}).model;
}

std::vector<double> times_in(const Span& span, Order order) {
  std::vector<double> times(kSamples);
  Grid::counted(span.start, span.end, kSamples).fill(0, times);
  if (order == Order::shuffled) std::ranges::shuffle(times, std::mt19937(1));
  return times;
}

/// Times `fill(out)`, which writes `width` numbers a sample. An untimed call does any set-up first.
template <class Fill>
void time_filling(benchmark::State& state, std::size_t width, const Fill& fill) {
  std::vector<double> out(width * kSamples);
  fill(std::span(out));
  for ([[maybe_unused]] auto round : state) {
    fill(std::span(out));
    benchmark::DoNotOptimize(out.data());
    benchmark::ClobberMemory();
  }
}

void sample_track(benchmark::State& state, const char* name, Order order) {
  const TrackPtr track = load(name).track();
  const std::vector<double> times = times_in(track->span(), order);
  time_filling(state, track->dimension(), [&](std::span<double> out) { track->sample(times, 0, out); });
}

void sample_boost(benchmark::State& state, Order order) {
  const TrackPtr track = load("track").track();
  const std::span<const double> keys = track->curve().timeline().breaks();
  std::vector<boost::math::interpolators::cubic_hermite<std::vector<double>>> splines;
  for (std::size_t c = 0; c < 3; ++c) {
    std::array<std::vector<double>, 2> orders;
    for (const double time : keys) {
      for (std::size_t n = 0; n < 2; ++n) orders[n].push_back(track->at(time, n)[c]);
    }
    splines.emplace_back(std::vector(keys.begin(), keys.end()), std::move(orders[0]), std::move(orders[1]));
  }
  const std::vector<double> times = times_in(track->span(), order);
  if (std::abs(splines[2](times[7]) - track->at(times[7])[2]) > 1e-9)
    state.SkipWithError("The peer computes another curve.");
  time_filling(state, 3, [&](std::span<double> out) {
    for (std::size_t i = 0; i < kSamples; ++i) {
      for (std::size_t c = 0; c < 3; ++c) out[3 * i + c] = splines[c](times[i]);
    }
  });
}

void copy_output(benchmark::State& state) {
  const std::vector<double> source(3 * kSamples, 1);
  time_filling(state, 3,
               [&](std::span<double> out) { std::memcpy(out.data(), source.data(), out.size_bytes()); });
}

void sample_rotation(benchmark::State& state, const char* name) {
  const RotationTrackPtr track = load(name).rotation();
  const std::vector<double> times = times_in(track->span(), Order::grid);
  time_filling(state, 4, [&](std::span<double> out) { track->sample(times, out); });
}

void sample_poses(benchmark::State& state, const char* name) {
  const CameraPtr camera = load(name, Collection::cameras).camera();
  const std::vector<double> times = times_in(camera->span(), Order::grid);
  time_filling(state, 8, [&](std::span<double> out) {
    camera->position().sample(times, 0, out.first(3 * kSamples));
    camera->sample_rotations(times, Space::gltf, out.subspan(3 * kSamples, 4 * kSamples));
    camera->sample_fov(times, out.last(kSamples));
  });
}

/// Measures every leg, and inverts it.
void set_up_arc_length(benchmark::State& state, const char* name) {
  const TrackPtr keyed = load(name).track();
  for ([[maybe_unused]] auto round : state) {
    const Track track(keyed->curve());
    const ArcLength& arcs = track.journey().arcs();
    for (std::size_t leg = 0; leg < arcs.legs().size(); ++leg) {
      benchmark::DoNotOptimize(arcs.point_at(arcs.starts()[leg] + arcs.length(leg) / 2, Side::leaving));
    }
  }
}

void parse_into_dom(benchmark::State& state) {
  const std::string text = text_of("million");
  for ([[maybe_unused]] auto round : state) {
    nlohmann::json dom = nlohmann::json::parse(text);
    state.PauseTiming();  // Freeing the tree is no part of parsing.
    dom = nullptr;
    state.ResumeTiming();
  }
}

BENCHMARK_CAPTURE(sample_track, grid, "track", Order::grid);
BENCHMARK_CAPTURE(sample_boost, grid, Order::grid);
BENCHMARK(copy_output);
BENCHMARK_CAPTURE(sample_track, shuffled, "track", Order::shuffled);
BENCHMARK_CAPTURE(sample_boost, shuffled, Order::shuffled);
BENCHMARK_CAPTURE(sample_rotation, slerp, "slerp");
BENCHMARK_CAPTURE(sample_rotation, spline, "spline");
BENCHMARK_CAPTURE(sample_rotation, euler, "euler");
BENCHMARK_CAPTURE(sample_poses, look_at, "camera");
BENCHMARK_CAPTURE(sample_poses, along, "along");
BENCHMARK_CAPTURE(sample_poses, transported, "transported");
BENCHMARK_CAPTURE(sample_track, eased, "eased", Order::grid);
BENCHMARK_CAPTURE(sample_track, smooth, "smooth", Order::grid);
BENCHMARK_CAPTURE(sample_track, weighted, "weighted", Order::grid);
BENCHMARK_CAPTURE(sample_track, paced, "paced", Order::grid);
BENCHMARK_CAPTURE(sample_track, nurbs, "nurbs", Order::grid);
BENCHMARK_CAPTURE(set_up_arc_length, small, "ten_thousand")->Iterations(1);
BENCHMARK_CAPTURE(set_up_arc_length, large, "hundred_thousand")->Iterations(1);
BENCHMARK(parse_into_dom)->Iterations(1);

}  // namespace
}  // namespace keyrail

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) {
    std::cerr << "Give the folder of documents, or use ./dev bench speed.\n";
    return 2;
  }
  keyrail::folder() = argv[1];
  benchmark::RunSpecifiedBenchmarks();
}
