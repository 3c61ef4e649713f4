#include "host/base/os/descriptor.hpp"

#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {

Descriptor::Descriptor(int number, std::string_view action) : number_(number) {
  if (number < 0) throw Error("could not {}: {}", action, LastSystemError());
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void WaitForAny(std::span<pollfd> descriptors, Duration longest) noexcept {
  const std::int64_t wait_ns = std::max(longest, Duration{}).count();
  const timespec limit{wait_ns / std::nano::den, wait_ns % std::nano::den};
  ppoll(descriptors.data(), descriptors.size(), &limit, nullptr);
}

Wakeup::Wakeup() : event_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "make an event descriptor") {}

void Wakeup::Signal() const noexcept { eventfd_write(event_.Number(), 1); }

void Wakeup::Clear() const noexcept {
  eventfd_t signals = 0;
  eventfd_read(event_.Number(), &signals);
}

bool Wakeup::Await(Duration longest) const noexcept {
  pollfd descriptors = Readable();
  WaitForAny({&descriptors, 1}, longest);
  return descriptors.revents != 0;
}

}  // namespace fxfix
