#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace keyrail::http {

/// The most that a connection keeps in one buffer between requests.
inline constexpr std::size_t kKeptBytes = std::size_t{32} << 10U;

/// Empties a string or vector, keeping its memory for the next request unless that is large.
template <class Container>
void recycle(Container& container) {
  if (container.capacity() * sizeof(typename Container::value_type) > kKeptBytes) Container().swap(container);
  container.clear();
}

/// Bytes received and not yet parsed, in one piece. It grows only as fast as the client fills it.
class InputBuffer {
 public:
  [[nodiscard]] std::string_view data() const { return {bytes_.data() + begin_, end_ - begin_}; }
  [[nodiscard]] bool empty() const { return begin_ == end_; }

  void consume(std::size_t count) { begin_ += count; }
  void clear() { begin_ = end_; }

  /// Space for the next read; never empty. Invalidates data().
  std::span<char> room() {
    const bool filled = end_ == bytes_.size();
    if (begin_ > 0) std::ranges::copy(data(), bytes_.begin());
    end_ -= begin_;
    begin_ = 0;
    if (end_ == bytes_.size() || (filled && bytes_.size() < kLargestRead))
      bytes_.resize(std::max(kFirstRead, 2 * bytes_.size()));
    return std::span(bytes_).subspan(end_);
  }

  /// Adds the first `count` bytes of room() to data().
  void commit(std::size_t count) { end_ += count; }

  /// Frees the buffer after a large request.
  void shrink() {
    if (empty() && bytes_.size() > kKeptBytes) *this = {};
  }

 private:
  static constexpr std::size_t kFirstRead = std::size_t{2} << 10U;
  static constexpr std::size_t kLargestRead = std::size_t{128} << 10U;

  std::vector<char> bytes_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace keyrail::http
