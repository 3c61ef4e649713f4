#include "host/base/files/decompressor.hpp"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>

#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

class Gunzip final : public Decompressor {
 public:
  Gunzip() {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

  void Decompress(Bytes& from, std::span<std::byte>& to) override {
    // Another gzip member may follow, or zero padding, as on a tape.
    while (IsAtFrameEnd() && !from.empty() && from.front() == std::byte{}) from = from.subspan(1);
    if (IsAtFrameEnd() && from.empty()) return;
    if (IsAtFrameEnd()) inflateReset(&stream_);

    constexpr std::size_t kMaxChunk = 1 << 30;
    stream_.next_in = reinterpret_cast<const Bytef*>(from.data());
    stream_.next_out = reinterpret_cast<Bytef*>(to.data());
    const uInt offered = stream_.avail_in = static_cast<uInt>(std::min(from.size(), kMaxChunk));
    const uInt room = stream_.avail_out = static_cast<uInt>(std::min(to.size(), kMaxChunk));
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw Error("the gzip data is damaged");
    SetAtFrameEnd(status == Z_STREAM_END);
    from = from.subspan(offered - stream_.avail_in);
    to = to.subspan(room - stream_.avail_out);
  }

 private:
  z_stream stream_{};
};

class Unzstd final : public Decompressor {
 public:
  ~Unzstd() override { ZSTD_freeDStream(stream_); }

  void Decompress(Bytes& from, std::span<std::byte>& to) override {
    if (IsAtFrameEnd() && from.empty()) return;
    ZSTD_inBuffer in{from.data(), from.size(), 0};
    ZSTD_outBuffer out{to.data(), to.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
      throw Error(
          "the zstd data cannot be unpacked in 128 MiB; pipe it in with `zstd -dc --long=31`");
    if (ZSTD_isError(status) != 0)
      throw Error("the zstd data cannot be unpacked: {}", ZSTD_getErrorName(status));
    SetAtFrameEnd(status == 0);
    from = from.subspan(in.pos);
    to = to.subspan(out.pos);
  }

 private:
  ZSTD_DStream* stream_ = ZSTD_createDStream();
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::For(Bytes start) {
  const std::string_view magic = TextOf(start);
  if (magic.starts_with("\x1f\x8b")) return std::make_unique<Gunzip>();
  // The second is a skippable frame, which pzstd writes first.
  if (magic.starts_with("\x28\xb5\x2f\xfd") || magic.starts_with("\x50\x2a\x4d\x18"))
    return std::make_unique<Unzstd>();
  for (const auto& [mark, name] : {std::pair("\3757zXZ", "xz"), std::pair("BZh", "bzip2"),
                                   std::pair("\x04\x22\x4d\x18", "lz4")}) {
    if (magic.starts_with(mark))
      throw Error("this is packed with {0}; unpack it, or pipe it in with `{0} -dc`", name);
  }
  return nullptr;
}

}  // namespace fxfix
