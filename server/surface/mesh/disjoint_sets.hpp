#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace keyrail {

/// Union-find over the numbers below a count.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  /// The representative of the set that `member` is in.
  std::size_t find(std::size_t member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  void unite(std::size_t a, std::size_t b) {
    const std::size_t root = find(a);
    parents_[find(b)] = root;
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace keyrail
