// A queue from one thread to one other, on which neither waits.
#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <cstring>
#include <memory>

namespace fxfix {

// A ring comes round to every page in time. Touched at the start, none faults under a packet.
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
