// Chooses the times of the keys. A first pass makes each segment as long as it can be. Sweeps then slide a
// window of a few segments along, and try to remove one key from it by moving and refitting the rest. Every
// step keeps the whole within the tolerance, and looks only at its own window, so the time taken is linear in
// the length.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/fit/key_fit.hpp"

namespace keyrail {
namespace {

using Keys = std::vector<FitKey>;

/// How many segments a sweep's window covers. A wider window can use spare tolerance from further away.
constexpr std::array<std::size_t, 2> kWindows{4, 7};
constexpr int kMostRounds = 40;
/// Rounds end when they save less than this share of the keys.
constexpr double kLeastGainPerRound = 0.02;

/// When a long stretch is down to this few keys, each one matters, and a more thorough search is affordable.
constexpr std::size_t kFewKeys = 24;
constexpr std::size_t kFramesPerKey = 6;

/// One stage of the search for better key times. Later stages take smaller steps.
struct Stage {
  std::size_t parts;   ///< A key moves by the time between its two neighbours, divided by this.
  double error_limit;  ///< Skip this stage when the error is more than this many times the tolerance.
  int passes;
};

constexpr std::array<Stage, 4> kQuickSearch{{{8, 6, 1}, {12, 2.6, 1}, {24, 1.8, 1}, {64, 1.5, 1}}};
constexpr std::array<Stage, 4> kThoroughSearch{{{6, 40, 4}, {14, 5, 4}, {32, 2.5, 4}, {80, 1.8, 4}}};

class Placer {
 public:
  Placer(const Stretch& stretch, const Progress& progress)
      : stretch_(stretch), fitter_(stretch), progress_(progress) {}

  Keys run() && {
    lay_out();
    for (int round = 0; round < kMostRounds; ++round) {
      const auto before = static_cast<double>(keys_.size());
      for (const std::size_t window : kWindows) sweep(window);
      if (static_cast<double>(keys_.size()) > (1 - kLeastGainPerRound) * before) break;
    }
    while (keys_.size() <= kFewKeys && stretch_.pieces() >= kFramesPerKey * keys_.size() && drop_any_key()) {
    }
    return std::move(keys_);
  }

 private:
  /// Reports progress. The number of sweeps is not known in advance, so each counts for a fixed fraction of
  /// what is left.
  void report(std::size_t knot) const {
    constexpr double kShareLeftPerSweep = 0.7;
    const double within = static_cast<double>(knot) / static_cast<double>(stretch_.pieces());
    if (progress_) progress_(1 - std::pow(kShareLeftPerSweep, sweep_ + within));
  }

  /// Finds the longest segment that fits from a key, by doubling its length and then bisecting. A single
  /// piece always fits.
  std::array<FitKey, 2> longest_from(const FitKey& start) {
    std::array<FitKey, 2> best{start, stretch_.key_at(start.knot + 1)};
    const std::size_t none = stretch_.pieces() + 1;
    for (std::size_t too_far = none; best[1].knot + 1 < too_far;) {
      const std::size_t reached = best[1].knot;
      const std::size_t knot =
          too_far == none ? std::min(2 * reached - start.knot, none - 1) : (reached + too_far) / 2;
      std::array<FitKey, 2> trial{start, stretch_.key_at(knot)};
      if (fitter_.fit(trial)) {
        best = std::move(trial);
      } else {
        too_far = knot;
      }
    }
    return best;
  }

  void lay_out() {
    keys_ = {stretch_.key_at(0)};
    while (keys_.back().knot < stretch_.pieces()) {
      auto [start, end] = longest_from(keys_.back());
      keys_.back() = std::move(start);
      // The fit has set the arriving tangent. The leaving one is still the path's.
      keys_.push_back(std::move(end));
      report(keys_.back().knot);
    }
  }

  /// The window's keys, without the one whose neighbours are closest together.
  static Keys thinned(std::span<const FitKey> window) {
    const auto room = [&](std::size_t k) { return window[k + 1].knot - window[k - 1].knot; };
    std::size_t crowded = 1;
    for (std::size_t k = 2; k + 1 < window.size(); ++k) crowded = room(k) < room(crowded) ? k : crowded;
    Keys keys(window.begin(), window.end());
    keys.erase(keys.begin() + static_cast<std::ptrdiff_t>(crowded));
    return keys;
  }

  /// One key fewer than the window has, spaced in about the same proportions.
  [[nodiscard]] Keys respaced(std::span<const FitKey> window) const {
    const std::size_t segments = window.size() - 2;
    Keys keys{window.front()};
    for (std::size_t k = 1; k < segments; ++k) {
      const std::size_t width = window[k + 1].knot - window[k].knot;
      const std::size_t knot = window[k].knot + (width * k + segments / 2) / segments;
      keys.push_back(stretch_.key_at(std::max(knot, keys.back().knot + 1)));
    }
    keys.push_back(window.back());
    return keys;
  }

  /// Moves a key by `step` knots, to whichever side fits better, if either does.
  bool nudge(Keys& keys, std::size_t k, std::size_t step, KeyFitter::Misfit& misfit) {
    for (const std::size_t knot : {keys[k].knot + step, keys[k].knot - step}) {
      if (knot <= keys[k - 1].knot || knot >= keys[k + 1].knot) continue;
      trial_ = keys;
      trial_[k] = stretch_.key_at(knot);
      const KeyFitter::Misfit moved = fitter_.solve(trial_);
      if (!(moved.cost < misfit.cost)) continue;
      std::swap(keys, trial_);
      misfit = moved;
      return true;
    }
    return false;
  }

  /// Moves the inner keys to lower the error, in ever smaller steps. It stops when they fit, or are too far
  /// from fitting.
  void settle(Keys& keys, KeyFitter::Misfit misfit, std::span<const Stage> stages) {
    for (const Stage& stage : stages) {
      bool moved = true;
      std::size_t longest = 1;
      for (int pass = 0; pass < stage.passes && moved && misfit.worst < stage.error_limit; ++pass) {
        moved = false;
        for (std::size_t k = 1; k + 1 < keys.size() && misfit.worst > 1; ++k) {
          const std::size_t step =
              std::max<std::size_t>(1, (keys[k + 1].knot - keys[k - 1].knot) / stage.parts);
          longest = std::max(longest, step);
          moved = nudge(keys, k, step, misfit) || moved;
        }
      }
      if (!moved && longest == 1) return;
    }
  }

  /// The window refitted with one key fewer. Empty if that cannot keep within the tolerance.
  Keys with_one_less(std::span<const FitKey> window) {
    Keys keys = thinned(window);
    KeyFitter::Misfit misfit = fitter_.solve(keys);
    if (misfit.worst > 1) {
      Keys spread = respaced(window);
      if (const KeyFitter::Misfit other = fitter_.solve(spread); other.cost < misfit.cost) {
        keys = std::move(spread);
        misfit = other;
      }
      settle(keys, misfit, kQuickSearch);
    }
    return fitter_.fit(keys) ? keys : Keys{};
  }

  /// Tries to remove each key in turn, with its neighbours free to move. Returns whether any was removed.
  bool drop_any_key() {
    constexpr std::ptrdiff_t kReach = 4;
    const std::size_t before = keys_.size();
    for (std::ptrdiff_t k = 1; k + 1 < std::ssize(keys_); ++k) {
      const auto first = keys_.begin() + std::max<std::ptrdiff_t>(0, k - kReach);
      const auto last = keys_.begin() + std::min(std::ssize(keys_), k + kReach + 1);
      Keys fewer(first, last);
      fewer.erase(fewer.begin() + (keys_.begin() + k - first));
      settle(fewer, fitter_.solve(fewer), kThoroughSearch);
      if (!fitter_.fit(fewer)) continue;
      keys_.erase(std::ranges::move(fewer, first).out);
    }
    return keys_.size() < before;
  }

  void sweep(std::size_t segments) {
    ++sweep_;
    const std::size_t size = std::min(segments + 1, keys_.size());
    const int last_tried = sweep_ - static_cast<int>(kWindows.size());
    const auto is_new = [&](const FitKey& key) { return key.sweep >= last_tried; };
    // A wide window advances by half its width, and so does any window after it has removed a key. Otherwise
    // one segment would absorb its neighbours one by one, and be checked in full each time.
    const std::size_t stride = segments == kWindows.front() ? 1 : segments / 2;
    Keys done;
    std::size_t wait = 0;
    for (std::size_t next = 0; next < keys_.size(); ++next) {
      done.push_back(std::move(keys_[next]));
      if (size < 3 || done.size() < size || (wait > 0 && --wait > 0 && next + 1 < keys_.size())) continue;
      const std::span<const FitKey> window = std::span(done).last(size);
      if (std::ranges::none_of(window, is_new)) continue;
      Keys fewer = with_one_less(window);
      wait = fewer.empty() ? stride : segments / 2;
      if (!fewer.empty()) done.resize(done.size() - size);
      for (FitKey& key : fewer) {
        key.sweep = sweep_;
        done.push_back(std::move(key));
      }
      report(done.back().knot);
    }
    keys_ = std::move(done);
  }

  const Stretch& stretch_;
  KeyFitter fitter_;
  const Progress& progress_;
  Keys keys_;
  Keys trial_;
  int sweep_ = 0;
};

}  // namespace

std::vector<FitKey> place_keys(const Stretch& stretch, const Progress& progress) {
  return Placer(stretch, progress).run();
}

}  // namespace keyrail
