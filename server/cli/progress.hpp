#pragma once

#include <chrono>
#include <string>

#include "curve/fit/reduce.hpp"
#include "document/source/document.hpp"

namespace keyrail::cli {

/// One line on standard error that says how far the work is. It shows only on a terminal, and only once the
/// work has proved long. It is wiped when this goes, so what it hands out must go first.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Shows a percentage.
  Progress of_fitting();
  /// The same pieces, showing how much they have come to.
  Pieces counting(Pieces pieces);

 private:
  [[nodiscard]] bool is_due();
  void show(const std::string& text);

  bool is_terminal_;
  bool is_shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace keyrail::cli
