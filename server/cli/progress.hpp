#pragma once

#include <chrono>
#include <string>

#include "curve/fit/reduce.hpp"
#include "document/source/document.hpp"

namespace keyrail::cli {

/// A progress line on standard error. It appears only on a terminal, and only once the work has taken a
/// while. The destructor erases it. The callbacks that it returns must not outlive it.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Shows a percentage.
  Progress of_fitting();
  /// Passes the pieces on, and shows how many bytes have been written.
  Pieces counting(Pieces pieces);

 private:
  [[nodiscard]] bool is_due();
  void show(const std::string& text);

  bool is_terminal_;
  bool is_shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace keyrail::cli
