// Containers for the packet path. They allocate at most once, and never grow.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "host/base/values/assert.hpp"

namespace fxfix {

// Reserves its capacity on the heap. Pages that are never reached never become resident.
template <typename T, typename Allocator = std::allocator<T>>
class BoundedVector {
 public:
  explicit BoundedVector(std::size_t capacity, const Allocator& allocator = {})
      : items_(allocator) {
    items_.reserve(capacity);
  }
  BoundedVector(const BoundedVector&) = delete;  // a copy would lose the capacity
  BoundedVector& operator=(const BoundedVector&) = delete;
  BoundedVector(BoundedVector&&) noexcept = default;
  BoundedVector& operator=(BoundedVector&&) noexcept = default;
  ~BoundedVector() = default;

  [[nodiscard]] bool Full() const noexcept { return items_.size() == items_.capacity(); }
  [[nodiscard]] bool empty() const noexcept { return items_.empty(); }
  [[nodiscard]] std::size_t size() const noexcept { return items_.size(); }
  T& operator[](std::size_t index) noexcept { return items_[index]; }
  const T& operator[](std::size_t index) const noexcept { return items_[index]; }
  T* begin() noexcept { return items_.data(); }
  T* end() noexcept { return items_.data() + items_.size(); }
  [[nodiscard]] const T* begin() const noexcept { return items_.data(); }
  [[nodiscard]] const T* end() const noexcept { return items_.data() + items_.size(); }
  T& back() noexcept { return items_.back(); }

  template <typename... Args>
  T& Append(Args&&... args) noexcept {
    FXFIX_ASSERT(!Full());
    return items_.emplace_back(std::forward<Args>(args)...);
  }

  void Insert(const T* before, const T& item) noexcept {
    FXFIX_ASSERT(!Full());
    items_.insert(items_.begin() + (before - begin()), item);
  }

  // New items are value-initialised.
  void Resize(std::size_t size) noexcept {
    FXFIX_ASSERT(size <= items_.capacity());
    items_.resize(size);
  }

  template <typename Predicate>
  void EraseIf(Predicate predicate) noexcept {
    std::erase_if(items_, predicate);
  }

  void EraseFirst(std::size_t count) noexcept {
    items_.erase(items_.begin(), items_.begin() + static_cast<std::ptrdiff_t>(count));
  }

  void Clear() noexcept { items_.clear(); }

 private:
  std::vector<T, Allocator> items_;
};

// Holds a handful of items in place.
template <typename T, std::size_t kCapacity>
class InlineVector {
 public:
  [[nodiscard]] bool Full() const noexcept { return size_ == kCapacity; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  T& operator[](std::size_t index) noexcept { return items_[index]; }
  const T& operator[](std::size_t index) const noexcept { return items_[index]; }
  [[nodiscard]] const T* begin() const noexcept { return items_.data(); }
  [[nodiscard]] const T* end() const noexcept { return items_.data() + size_; }

  void Append(const T& item) noexcept {
    FXFIX_ASSERT(!Full());
    items_[size_++] = item;
  }

  void Erase(std::size_t index) noexcept {
    FXFIX_ASSERT(index < size_);
    std::copy(items_.data() + index + 1, items_.data() + size_, items_.data() + index);
    --size_;
  }

  void Remove(const T& item) noexcept {
    Erase(static_cast<std::size_t>(std::find(begin(), end(), item) - begin()));
  }

  void Clear() noexcept { size_ = 0; }

 private:
  std::size_t size_ = 0;
  std::array<T, kCapacity> items_{};
};

}  // namespace fxfix
