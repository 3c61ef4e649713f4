#include "tests/support/compression.hpp"

#include <zlib.h>
#include <zstd.h>

#include "tests/support/scratch.hpp"

namespace fxfix::test {

std::string Gzipped(std::string_view bytes) {
  const Scratch scratch;
  gzFile file = gzopen(scratch.Path("a.gz").c_str(), "wb1");
  gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
  gzclose(file);
  return Contents(scratch.Path("a.gz"));
}

std::string Zstded(std::string_view bytes) {
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1));
  return packed;
}

}  // namespace fxfix::test
