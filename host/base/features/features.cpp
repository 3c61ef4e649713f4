#include "host/base/features/features.hpp"

#include "host/base/values/error.hpp"

namespace fxfix {

std::string_view VersionNumber() noexcept { return FXFIX_VERSION; }

bool IsBuiltIn(Feature feature) noexcept {
  return std::array{FXFIX_DPDK, FXFIX_XRT, FXFIX_VERILATOR,
                    FXFIX_HTTP}[static_cast<std::size_t>(feature)];
}

std::vector<std::string_view> NamesOfFeaturesLeftOut() {
  std::vector<std::string_view> names;
  for (const std::string_view name : NamesOf(Feature{})) {
    if (!IsBuiltIn(*TryParseName<Feature>(name))) names.push_back(name);
  }
  return names;
}

void RefuseWithout(Feature feature) {
  constexpr auto kLacks =
      NameList("it reads files and sockets only", "it has no xrt engine",
               "it has no rtl engine and no simulated card", "it serves no page");
  throw Error("this fxfix was built without {}, so {}; -DFXFIX_{}=ON builds one with it",
              NameOf(feature), kLacks[static_cast<std::size_t>(feature)], ToUpper(NameOf(feature)));
}

}  // namespace fxfix
