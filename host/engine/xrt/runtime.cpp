#include "host/engine/xrt/runtime.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "host/base/os/shared_library.hpp"
#include "host/base/values/error.hpp"

// NOLINTBEGIN(concurrency-mt-unsafe): engines are made before any thread that reads the environment

namespace fxfix {
namespace {

namespace fs = std::filesystem;

fs::path OwnRoot(std::string_view name) { return fs::path(InstalledPath(FXFIX_XRT_FOLDER)) / name; }

bool IsReadable(const fs::path& path) { return access(path.c_str(), R_OK) == 0; }

std::string VariableOr(const char* name, const std::string& otherwise) {
  const char* const value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

fs::path ChooseRoot(bool is_simulated) {
  if (is_simulated) return OwnRoot("simulated");
  const fs::path vendors = "/opt/xilinx/xrt";
  return VariableOr("XILINX_XRT", IsReadable(vendors) ? vendors : OwnRoot("debian"));
}

// Vitis's hardware emulation runs the RTL too. XRT's other modes would not.
std::string ChooseDriver(bool is_simulated) {
  if (!is_simulated && WantsHardwareEmulation()) return "libxrt_hwemu.so.2";
  unsetenv("XCL_EMULATION_MODE");
  return "libxrt_core.so.2";
}

void* LoadOpenCl(bool is_simulated) {
  constexpr std::string_view kRemedy =
      "install XRT (libxrt1 on Debian), or set XILINX_XRT to where it is";
  const fs::path root = ChooseRoot(is_simulated);
  const fs::path driver = root / "lib" / ChooseDriver(is_simulated);
  if (!IsReadable(driver)) throw Error("XRT's driver is not at {}; {}", driver.string(), kRemedy);
  setenv("XILINX_XRT", root.c_str(), 1);

  const fs::path name = "libxilinxopencl.so.2";
  void* const library =
      dlopen((IsReadable(root / "lib" / name) ? root / "lib" / name : name).c_str(),
             RTLD_NOW | RTLD_GLOBAL);
  if (library == nullptr || dlopen(driver.c_str(), RTLD_LAZY | RTLD_GLOBAL) == nullptr) {
    throw Error("XRT could not be loaded: {}; {}", dlerror(), kRemedy);
  }
  return library;
}

}  // namespace

std::string SimulatedXclbinPath() {
  const fs::path path = OwnRoot("simulated") / "fxfix.xclbin";
  if (!IsReadable(path))
    throw Error("the simulated card is not at {}; `make` builds it, or name a real one's xclbin",
                path.parent_path().string());
  return path;
}

bool WantsHardwareEmulation() { return VariableOr("XCL_EMULATION_MODE", "") == "hw_emu"; }

// Without the file XRT would emulate some other card, and fail much later.
void FindEmulatedPlatform(const std::string& xclbin_path) {
  const fs::path beside = fs::absolute(xclbin_path).parent_path();
  const fs::path folder = VariableOr("EMCONFIG_PATH", beside);
  if (!IsReadable(folder / "emconfig.json")) {
    throw Error(
        "hardware emulation needs {}; `make xclbin TARGET=hw_emu` writes one beside the xclbin",
        (folder / "emconfig.json").string());
  }
  setenv("EMCONFIG_PATH", folder.c_str(), 1);
}

void* FindXrtFunction(const char* name, bool is_simulated) {
  static void* const kLibrary = LoadOpenCl(is_simulated);
  void* const function = dlsym(kLibrary, name);
  if (function == nullptr) throw Error("XRT has no {}", name);
  return function;
}

void* TryFindDriverFunction(const char* name) { return dlsym(RTLD_DEFAULT, name); }

}  // namespace fxfix

// NOLINTEND(concurrency-mt-unsafe)
