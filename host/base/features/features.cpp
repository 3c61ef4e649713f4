#include "host/base/features/features.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

std::string_view VersionNumber() noexcept { return FXFIX_VERSION; }

bool IsBuiltIn(Part part) noexcept {
  return std::array{FXFIX_DPDK, FXFIX_XRT, FXFIX_VERILATOR,
                    FXFIX_HTTP}[static_cast<std::size_t>(part)];
}

std::vector<std::string_view> NamesOfPartsLeftOut() {
  std::vector<std::string_view> names;
  for (const std::string_view name : NamesOf(Part{})) {
    if (!IsBuiltIn(*TryParseName<Part>(name))) names.push_back(name);
  }
  return names;
}

void RefuseWithout(Part part) {
  constexpr auto kLacks =
      NameList("it reads files and sockets only", "it has no xrt engine",
               "it has no rtl engine and no simulated card", "it serves no page");
  throw Error("this fxfix was built without {}, so {}; -DFXFIX_{}=ON builds one with it",
              NameOf(part), kLacks[static_cast<std::size_t>(part)], ToUpper(NameOf(part)));
}

}  // namespace fxfix
