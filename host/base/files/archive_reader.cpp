#include "host/base/files/archive_reader.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <clocale>

#include "host/base/os/shared_library.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {
namespace {

// It brings libxml2 and ICU with it.
struct Libarchive {
  static_assert(ARCHIVE_VERSION_NUMBER / 1'000'000 == 3, "the file's name is that of version 3");
  SharedLibrary library{"libarchive.so.13", "install libarchive, or unpack the file first"};

  FXFIX_FUNCTION_OF(library, archive_entry_filetype);
  FXFIX_FUNCTION_OF(library, archive_entry_hardlink);
  FXFIX_FUNCTION_OF(library, archive_entry_is_encrypted);
  FXFIX_FUNCTION_OF(library, archive_entry_pathname);
  FXFIX_FUNCTION_OF(library, archive_entry_size);
  FXFIX_FUNCTION_OF(library, archive_entry_sparse_count);
  FXFIX_FUNCTION_OF(library, archive_error_string);
  FXFIX_FUNCTION_OF(library, archive_filter_bytes);
  FXFIX_FUNCTION_OF(library, archive_format_name);
  FXFIX_FUNCTION_OF(library, archive_read_data);
  FXFIX_FUNCTION_OF(library, archive_read_free);
  FXFIX_FUNCTION_OF(library, archive_read_new);
  FXFIX_FUNCTION_OF(library, archive_read_next_header);
  FXFIX_FUNCTION_OF(library, archive_read_open1);
  FXFIX_FUNCTION_OF(library, archive_read_set_callback_data);
  FXFIX_FUNCTION_OF(library, archive_read_set_format_option);
  FXFIX_FUNCTION_OF(library, archive_read_set_read_callback);
  FXFIX_FUNCTION_OF(library, archive_read_set_seek_callback);
  FXFIX_FUNCTION_OF(library, archive_read_set_skip_callback);
  FXFIX_FUNCTION_OF(library, archive_read_support_format_tar);
  FXFIX_FUNCTION_OF(library, archive_read_support_format_zip_seekable);
};

const Libarchive& Archives() {
  static const Libarchive kLoaded;
  return kLoaded;
}

// libarchive gives names in the thread's locale, and drops those that the "C" locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() {
    static auto* const kUtf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(kUtf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  locale_t before_;
};

std::string_view TextOrBlank(const char* text) noexcept { return text != nullptr ? text : ""; }

// libarchive names a zip entry's method as in "ZIP 2.0 (deflation)". It lacks some of the others,
// and lets the rest take as much memory as they ask for.
std::string RefusalOfZipMethod(std::string_view method) {
  method.remove_prefix(method.find('(') + 1);
  method = TakeUntil(method, ')');
  for (const std::string_view known : {"uncompressed", "deflation", "bzip", "zstd"}) {
    if (method == known) return "";
  }
  return fmt::format("is packed by a method that is not read ({}); unpack it first", method);
}

}  // namespace

std::optional<ArchiveFormat> TryRecogniseArchive(std::string_view start) noexcept {
  using namespace std::string_view_literals;
  constexpr std::size_t kTarMagicAt = 257;
  const std::string_view magic = start.substr(std::min(kTarMagicAt, start.size()));
  // The others are an empty zip, and the first piece of a split one.
  for (const std::string_view mark : {"PK\3\4", "PK\5\6", "PK\7\10"}) {
    if (start.starts_with(mark)) return ArchiveFormat::kZip;
  }
  if (magic.starts_with("ustar\0"sv) || magic.starts_with("ustar  \0"sv))
    return ArchiveFormat::kTar;
  return std::nullopt;
}

struct ArchiveReader::Callbacks {
  template <typename Action>
  static la_int64_t Guard(void* data, Action action) noexcept {
    auto& self = *static_cast<ArchiveReader*>(data);
    try {
      return static_cast<la_int64_t>(action(self));
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_ssize_t Read(archive* /*unused*/, void* data, const void** block) {
    return Guard(data, [&](ArchiveReader& self) {
      // libarchive holds a zip's whole directory in memory.
      constexpr std::uint64_t kMaxCallBytes = 16 << 20;
      if (self.call_bytes_ > kMaxCallBytes)
        throw Error("{}: the archive holds over 16 MiB of headers or padding on end", self.name_);
      constexpr std::size_t kHeaderBytes = 2 << 10;
      const std::size_t wanted = self.is_in_data_ ? self.block_.size() : kHeaderBytes;
      const std::size_t size =
          self.bytes_->ReadAt(self.offset_, std::span(self.block_).first(wanted));
      self.has_met_end_ = size == 0;
      self.offset_ += size;
      self.call_bytes_ += size;
      *block = self.block_.data();
      return size;
    });
  }

  static la_int64_t Skip(archive* /*unused*/, void* data, la_int64_t count) {
    static_cast<ArchiveReader*>(data)->offset_ += static_cast<std::uint64_t>(count);
    return count;
  }

  static la_int64_t Seek(archive* /*unused*/, void* data, la_int64_t offset, int whence) {
    return Guard(data, [&](ArchiveReader& self) {
      const std::uint64_t from = whence == SEEK_END   ? self.bytes_->Size()
                                 : whence == SEEK_CUR ? self.offset_
                                                      : 0;
      return self.offset_ = from + static_cast<std::uint64_t>(offset);
    });
  }
};

ArchiveReader::ArchiveReader(std::shared_ptr<StoredBytes> bytes, ArchiveFormat format,
                             std::string name)
    : bytes_(std::move(bytes)),
      format_(format),
      name_(std::move(name)),
      archive_(Archives().archive_read_new(), Archives().archive_read_free),
      block_(64 << 10) {
  archive* const handle = archive_.get();
  if (handle == nullptr) throw std::bad_alloc();
  if (format == ArchiveFormat::kZip) {
    Archives().archive_read_support_format_zip_seekable(handle);
    Archives().archive_read_set_seek_callback(handle, Callbacks::Seek);
  } else {
    Archives().archive_read_support_format_tar(handle);
    // Otherwise a block of zeros ends the archive, whatever follows.
    Archives().archive_read_set_format_option(handle, "tar", "read_concatenated_archives", "1");
  }
  Archives().archive_read_set_read_callback(handle, Callbacks::Read);
  Archives().archive_read_set_skip_callback(handle, Callbacks::Skip);
  Archives().archive_read_set_callback_data(handle, this);
  if (Archives().archive_read_open1(handle) != ARCHIVE_OK) Fail(name_);
}

ArchiveReader::~ArchiveReader() = default;

void ArchiveReader::Fail(const std::string& name) const {
  if (failure_) std::rethrow_exception(failure_);
  if (has_met_end_ && format_ == ArchiveFormat::kTar) RefuseAsCut(name);
  const std::string_view cause = Trim(TextOrBlank(Archives().archive_error_string(archive_.get())));
  throw DamageError("{}: the {} data is damaged{}{}", name,
                    format_ == ArchiveFormat::kZip ? "zip" : "tar", cause.empty() ? "" : ": ",
                    Printable(cause));
}

std::optional<ArchiveEntry> ArchiveReader::TryNext() {
  const Utf8Locale locale;
  call_bytes_ = 0;
  is_in_data_ = false;
  archive_entry* header = nullptr;
  const int status = Archives().archive_read_next_header(archive_.get(), &header);
  if (status == ARCHIVE_EOF && !failure_) return std::nullopt;
  // A name in an unknown encoding does no harm.
  const std::string_view warning = TextOrBlank(Archives().archive_error_string(archive_.get()));
  const bool is_harmless =
      status == ARCHIVE_WARN && warning.find("be converted") != std::string_view::npos;
  if (status != ARCHIVE_OK && !is_harmless) Fail(name_);

  ArchiveEntry entry{next_index_++,
                     std::string(TextOrBlank(Archives().archive_entry_pathname(header))), Offset(),
                     static_cast<std::uint64_t>(Archives().archive_entry_size(header))};
  if (entry.path.empty()) entry.path = fmt::format("member {}", next_index_);
  entry.is_folder = Archives().archive_entry_filetype(header) == AE_IFDIR && entry.size == 0;
  entry.is_link = Archives().archive_entry_filetype(header) == AE_IFLNK ||
                  (Archives().archive_entry_hardlink(header) != nullptr && entry.size == 0);
  if (Archives().archive_entry_is_encrypted(header) != 0) {
    entry.refusal = "is encrypted; unpack it with its password first";
  } else if (Archives().archive_entry_sparse_count(header) != 0) {
    entry.refusal = "is stored as a sparse file; unpack it first";
  } else if (format_ == ArchiveFormat::kZip) {
    entry.refusal = RefusalOfZipMethod(TextOrBlank(Archives().archive_format_name(archive_.get())));
  }
  return entry;
}

std::size_t ArchiveReader::Read(std::span<std::byte> into, const std::string& member_name) {
  call_bytes_ = 0;
  is_in_data_ = true;
  const la_ssize_t count = Archives().archive_read_data(archive_.get(), into.data(), into.size());
  if (count < 0) Fail(member_name);
  return static_cast<std::size_t>(count);
}

// NOLINTNEXTLINE(bugprone-exception-escape): the constructor has loaded the library
std::uint64_t ArchiveReader::Offset() const noexcept {
  return static_cast<std::uint64_t>(Archives().archive_filter_bytes(archive_.get(), 0));
}

}  // namespace fxfix
