// Gives a fuzzer's input a path, for readers that take one.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include "host/base/os/descriptor.hpp"
#include "host/base/values/assert.hpp"
#include "host/base/values/error.hpp"
#include "tests/fuzz/input.hpp"

namespace fxfix::test {

// A reader may refuse the file with an Error. Anything else that it throws is a finding.
template <typename Read>
void ReadAsFile(const std::uint8_t* data, std::size_t size, Read read) {
  const Descriptor file(memfd_create("input", 0), "make a file");
  const bool is_written = write(file.Number(), data, size) == static_cast<ssize_t>(size);
  FXFIX_ASSERT(is_written);
  try {
    read(fmt::format("/proc/self/fd/{}", file.Number()));
  } catch (const Error& error) {
    FXFIX_ASSERT(*error.what() != '\0');
  }
}

}  // namespace fxfix::test
