#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace keyrail {

/// An immutable table whose rows have one width. A version with a few rows replaced shares all the others
/// with the original, and so costs only a pointer per row. Rows need not be next to each other in memory.
template <class Value>
class SharedRows {
 public:
  /// Finds rows. It is small, so a loop can keep it in registers.
  struct View {
    const Value* first = nullptr;
    const Value* const* starts = nullptr;  ///< Null if the rows follow one another from `first`.
    std::size_t width = 1;

    [[nodiscard]] const Value* row(std::size_t index) const {
      return starts == nullptr ? first + index * width : starts[index];
    }
  };

  SharedRows() = default;
  /// At least `padding` values can be read past the end of any row.
  explicit SharedRows(std::vector<Value> values, std::size_t width = 1, std::size_t padding = 0)
      : width_(width), size_(values.size() / width), padding_(padding), held_(size_) {
    if (values.empty()) return;
    values.resize(values.size() + padding);
    base_ = std::make_shared<const std::vector<Value>>(std::move(values));
    first_ = base_->data();
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool is_contiguous() const { return starts_.empty(); }
  [[nodiscard]] View view() const { return {first_, is_contiguous() ? nullptr : starts_.data(), width_}; }
  [[nodiscard]] std::span<const Value> row(std::size_t index) const { return {view().row(index), width_}; }
  /// The first value of a row.
  const Value& operator[](std::size_t index) const { return *view().row(index); }

  /// Appends the values of the rows from `first` to before `end`.
  void copy(std::size_t first, std::size_t end, std::vector<Value>& out) const {
    for (std::size_t index = first; index < end; ++index) {
      const std::span<const Value> values = row(index);
      out.insert(out.end(), values.begin(), values.end());
    }
  }

  /// The table with `values` in place of the rows from `first` to before `end`.
  [[nodiscard]] SharedRows replaced(std::size_t first, std::size_t end, std::vector<Value> values) const {
    const std::size_t added = values.size() / width_;
    const std::size_t size = size_ - (end - first) + added;
    // Replaced rows stay in memory until they make up an eighth of the table.
    if (added == 0 || held_ + added > size + size / 8) {
      std::vector<Value> all;
      all.reserve(size * width_ + padding_);
      copy(0, first, all);
      all.insert(all.end(), values.begin(), values.end());
      copy(end, size_, all);
      return SharedRows(std::move(all), width_, padding_);
    }
    SharedRows result(std::move(values), width_, padding_);
    result.starts_.reserve(size);
    add_starts(0, first, result.starts_);
    for (std::size_t index = 0; index < added; ++index)
      result.starts_.push_back(result.first_ + index * width_);
    add_starts(end, size_, result.starts_);
    result.older_ = older_;
    result.older_.push_back(base_);
    result.size_ = size;
    result.held_ += held_;
    return result;
  }

 private:
  using Block = std::shared_ptr<const std::vector<Value>>;

  void add_starts(std::size_t first, std::size_t end, std::vector<const Value*>& out) const {
    if (!is_contiguous()) {
      out.insert(out.end(), starts_.data() + first, starts_.data() + end);
      return;
    }
    for (std::size_t index = first; index < end; ++index) out.push_back(first_ + index * width_);
  }

  const Value* first_ = nullptr;
  std::vector<const Value*> starts_;
  std::size_t width_ = 1;
  std::size_t size_ = 0;
  std::size_t padding_ = 0;
  std::size_t held_ = 0;  ///< The rows in all the blocks, replaced ones included.
  Block base_;            ///< The newest rows.
  std::vector<Block> older_;
};

}  // namespace keyrail
