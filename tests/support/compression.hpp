// Compresses test inputs with gzip and zstd.
#pragma once

#include <string>
#include <string_view>

namespace fxfix::test {

[[nodiscard]] std::string Gzipped(std::string_view bytes);
[[nodiscard]] std::string Zstded(std::string_view bytes);

}  // namespace fxfix::test
