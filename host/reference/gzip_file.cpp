#include "host/reference/gzip_file.hpp"

#include <unistd.h>
#include <zlib.h>

#include "host/core/error.hpp"

namespace fxfix {

GzipFile::GzipFile(const std::string& path)
    : path_(path), file_(path), stream_(gzdopen(dup(file_.Descriptor()), "rb")) {
  if (stream_ == nullptr) throw Error("{}: {}", path_, LastSystemError());
}

GzipFile::~GzipFile() { gzclose(stream_); }

bool GzipFile::ReadMore(std::string& text) {
  constexpr unsigned kChunk = 1U << 18U;
  const std::size_t before = text.size();
  text.resize(before + kChunk);
  const int count = gzread(stream_, text.data() + before, kChunk);
  int status = Z_OK;
  gzerror(stream_, &status);
  if (status == Z_ERRNO) throw Error("{}: {}", path_, LastSystemError());
  if (status != Z_OK) {
    throw Error("{}: byte {}: the gzip data is {}", path_, gzoffset(stream_),
                status == Z_BUF_ERROR ? "cut short" : "damaged");
  }
  text.resize(before + static_cast<std::size_t>(count));
  return count > 0;
}

Progress GzipFile::Position() const noexcept {
  return {static_cast<std::uint64_t>(gzoffset(stream_)), file_.TrySize().value_or(0)};
}

}  // namespace fxfix
