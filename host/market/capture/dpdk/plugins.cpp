#include "host/market/capture/dpdk/plugins.hpp"

#include <dirent.h>
#include <dlfcn.h>
#include <fmt/core.h>
#include <rte_eal.h>

#include <filesystem>
#include <string_view>

namespace fxfix {
namespace {

constexpr std::string_view kPluginFolder = RTE_EAL_PMD_PATH;  // ".../dpdk/pmds-23.0"

thread_local bool is_plugin_folder_hidden = false;

// False if the EAL that is loaded is another than the program was built with.
bool IsPluginFolderOfThisEal() {
  namespace fs = std::filesystem;
  Dl_info eal{};
  std::error_code absent;
  return dladdr(reinterpret_cast<void*>(&rte_eal_init), &eal) != 0 &&
         fs::equivalent(fs::path(eal.dli_fname).parent_path(),
                        fs::path(kPluginFolder).parent_path().parent_path(), absent);
}

}  // namespace

ChosenPlugins::ChosenPlugins(std::vector<std::string> drivers) {
  if (drivers.empty() || !IsPluginFolderOfThisEal()) return;
  // The bus too, because the user's options may name PCI devices.
  drivers.insert(drivers.end(), {"mempool_ring", "bus_pci"});
  const std::string_view version = kPluginFolder.substr(kPluginFolder.rfind('-') + 1);
  for (const std::string& driver : drivers) {
    const std::string path = fmt::format("{}/librte_{}.so.{}", kPluginFolder, driver, version);
    if (std::error_code absent; !std::filesystem::exists(path, absent)) {
      arguments_.clear();
      return;
    }
    arguments_.push_back("-d" + path);
  }
  is_plugin_folder_hidden = true;
}

ChosenPlugins::~ChosenPlugins() { is_plugin_folder_hidden = false; }

}  // namespace fxfix

// The program's definition comes before the C library's, for the EAL too.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's is reserved
extern "C" [[gnu::visibility("default")]] DIR* opendir(const char* path) {
  static const auto kNext = reinterpret_cast<DIR* (*)(const char*)>(dlsym(RTLD_NEXT, "opendir"));
  DIR* const folder = kNext(path);
  if (folder != nullptr && fxfix::is_plugin_folder_hidden && path == fxfix::kPluginFolder) {
    while (readdir(folder) != nullptr) {  // NOLINT(concurrency-mt-unsafe): no other thread has it
    }
  }
  return folder;
}
