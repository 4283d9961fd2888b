#include "cli/progress.hpp"

#include <unistd.h>

#include <iostream>
#include <utility>

namespace keyrail::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto kFirstWait = std::chrono::milliseconds(300);
constexpr auto kWait = std::chrono::milliseconds(100);
constexpr std::string_view kWipeLine = "\r\x1B[K";

}  // namespace

ProgressLine::ProgressLine() : is_terminal_(isatty(STDERR_FILENO) != 0), next_(Clock::now() + kFirstWait) {}

ProgressLine::~ProgressLine() {
  if (is_shown_) std::cerr << kWipeLine;
}

bool ProgressLine::is_due() {
  if (!is_terminal_ || Clock::now() < next_) return false;
  next_ = Clock::now() + kWait;
  return true;
}

void ProgressLine::show(const std::string& text) {
  std::cerr << std::string(kWipeLine) + text;
  is_shown_ = true;
}

Progress ProgressLine::of_fitting() {
  return [this](double share) {
    if (is_due()) show("Fitting keys: " + std::to_string(static_cast<int>(100 * share)) + "%");
  };
}

Pieces ProgressLine::counting(Pieces pieces) {
  return [this, pieces = std::move(pieces), bytes = std::size_t{0}](std::string& out) mutable {
    constexpr std::size_t kMegabyte = 1'000'000;
    const std::size_t before = out.size();
    const bool more = pieces(out);
    bytes += out.size() - before;
    if (is_due()) show("Writing: " + std::to_string(bytes / kMegabyte) + " MB");
    return more;
  };
}

}  // namespace keyrail::cli
