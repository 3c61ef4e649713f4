#include "host/app/system/dpdk_drivers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

constexpr std::string_view kNetLibraryLead = "librte_net_";

bool ClaimsNic(const std::string& description, const PciDevice& nic) {
  return description.find(fmt::format("[{}, {},", nic.Vendor(), nic.Model())) != std::string::npos;
}

}  // namespace

DpdkDrivers::DpdkDrivers(const Host& host, const std::vector<std::string>& eal) : host_(host) {
  constexpr std::string_view kEal = "/librte_eal.so.";
  for (const std::string& word : SplitAtSpaces(host.Read("/proc/self/maps"))) {
    const std::size_t at = word.find(kEal);
    if (at == std::string::npos) continue;
    version_ = word.substr(at + kEal.size());
    AddFolder(fmt::format("{}/dpdk/pmds-{}", word.substr(0, at), version_));
    break;
  }
  for (std::size_t i = 0; i < eal.size(); ++i) {
    if (!eal[i].starts_with("-d")) continue;
    const std::string path = eal[i] == "-d" && i + 1 < eal.size() ? eal[i + 1] : eal[i].substr(2);
    AddLibrary(path);
    AddFolder(path);
  }
}

std::optional<std::string> DpdkDrivers::TryFind(const PciDevice& nic) const {
  std::optional<std::string> found;
  for (const auto& [line, library] : library_of_) {
    // The E810's virtual functions have a second driver, for a use that needs an argument.
    if (ClaimsNic(line, nic) && (!found || Field(*found, "name") == "net_ice_dcf")) found = line;
  }
  return found;
}

std::optional<std::string> DpdkDrivers::TryFind(const PortDevice& device) const {
  std::optional<std::string> found;
  for (const auto& [line, library] : library_of_) {
    const std::string name = Field(line, "name");
    if (name.starts_with("net_") && device.name.substr(4).starts_with(name.substr(4)) &&
        (!found || name.size() > Field(*found, "name").size()))
      found = line;
  }
  return found;
}

std::string DpdkDrivers::Field(std::string_view description, std::string_view key) {
  const std::string lead = fmt::format(R"("{}": ")", key);
  const std::size_t at = description.find(lead);
  if (at == std::string_view::npos) return "";
  description.remove_prefix(at + lead.size());
  return std::string(TakeUntil(description, '"'));
}

bool DpdkDrivers::MayTake(const std::string& description, const std::string& key) const {
  const std::string listed = Field(description, "params");
  return listed.empty() || key == "representor" || key == "class" ||
         listed.find(key + "=") != std::string::npos ||
         ReadLibrary(library_of_.at(description)).find(key + '\0') != std::string::npos;
}

std::vector<std::string> DpdkDrivers::LibrariesOf(const PciDevice& nic) const {
  std::vector<std::string> libraries;
  for (const auto& [line, library] : library_of_) {
    if (!library.starts_with(kNetLibraryLead) || !ClaimsNic(line, nic)) continue;
    std::string_view name = std::string_view(library).substr(kNetLibraryLead.size());
    libraries.emplace_back(TakeUntil(name, '.'));
  }
  return libraries;
}

std::string DpdkDrivers::MissingPackage(std::string_view driver) const {
  if (paths_.contains(fmt::format("{}{}.so.{}", kNetLibraryLead, driver, version_))) return "";
  std::string package = fmt::format("librte-net-{}{}{}", driver, IsDigit(driver.back()) ? "-" : "",
                                    version_.substr(0, version_.find('.')));
  std::ranges::replace(package, '_', '-');
  return package;
}

void DpdkDrivers::AddFolder(const std::string& folder) {
  for (const std::string& name : host_.List(folder)) {
    if (name.starts_with(kNetLibraryLead) && name.ends_with(".so." + version_))
      AddLibrary(fmt::format("{}/{}", folder, name));
  }
}

void DpdkDrivers::AddLibrary(const std::string& path) {
  constexpr std::string_view kLead = "PMD_INFO_STRING= ";
  const std::string name = path.substr(path.rfind('/') + 1);
  paths_[name] = path;
  const std::string bytes = ReadLibrary(name);
  for (std::size_t at = bytes.find(kLead); at != std::string::npos; at = bytes.find(kLead, at + 1))
    library_of_[&bytes[at]] = name;
}

std::string DpdkDrivers::ReadLibrary(const std::string& name) const {
  try {
    return InputFile(host_.root + paths_.at(name)).ReadAll(256 << 20);
  } catch (const Error&) {
    return "";  // DPDK could not load it either
  }
}

}  // namespace fxfix
