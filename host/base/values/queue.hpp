// A wait-free queue with one producer and one consumer.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <cstring>
#include <memory>

namespace fxfix {

// A ring buffer reaches every page in time. Touching them at startup keeps page faults off the
// packet path.
template <typename T>
struct TouchingAllocator : std::allocator<T> {
  T* allocate(std::size_t count) {
    T* const memory = std::allocator<T>::allocate(count);
    explicit_bzero(static_cast<void*>(memory), count * sizeof(T));
    return memory;
  }
};

template <typename T>
using Queue = boost::lockfree::spsc_queue<T, boost::lockfree::allocator<TouchingAllocator<T>>>;

}  // namespace fxfix
