#include "host/base/os/shared_library.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "host/base/values/error.hpp"

namespace fxfix {

SharedLibrary::SharedLibrary(const std::string& file, std::string_view remedy)
    : file_(file), handle_(dlopen(file.c_str(), RTLD_NOW)) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message
  if (handle_ == nullptr) throw Error("a library could not be loaded: {}; {}", dlerror(), remedy);
}

void* SharedLibrary::AddressOf(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw Error("{} has no {}", file_, name);
  return address;
}

std::string InstalledPath(std::string_view path) {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / path;
}

}  // namespace fxfix
