#include "host/record/journal/folder.hpp"

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "host/market/capture/capture_file.hpp"
#include "host/market/capture/pcap_encoder.hpp"
#include "host/market/capture/udp.hpp"
#include "host/record/journal/frame_check.hpp"

namespace fxfix {
namespace {

struct JournalFile {
  Timestamp written;
  std::string path;
  std::uint64_t size = 0;
};

// Oldest first. Other files in the folder are not ours to read or remove.
std::vector<JournalFile> ListJournals(const std::string& folder) {
  std::vector<JournalFile> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    struct stat status {};
    if (fnmatch("[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]T[0-9][0-9][0-9][0-9][0-9][0-9]Z.pcap",
                entry.path().filename().c_str(), 0) != 0 ||
        lstat(entry.path().c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
      continue;
    }
    files.push_back(
        {Timestamp{std::chrono::seconds{status.st_mtim.tv_sec} + Duration{status.st_mtim.tv_nsec}},
         entry.path().string(), static_cast<std::uint64_t>(status.st_size)});
  }
  std::sort(files.begin(), files.end(), [](const JournalFile& left, const JournalFile& right) {
    return std::tie(left.written, left.path) < std::tie(right.written, right.path);
  });
  return files;
}

// Returns the length of the file's valid prefix. A crash may have left half a record, or zeros.
std::uint64_t ReadValidPrefix(const std::string& path,
                              const std::function<void(const Datagram&)>& visit) {
  const Input input(path);
  std::uint64_t size = 0;
  try {
    CaptureFile file(input, 0);
    size = kPcapFileHeader;
    for (auto burst = file.NextBurst(); !burst.empty(); burst = file.NextBurst()) {
      for (const Frame& frame : burst) {
        const auto datagram = TryFindDatagram(frame);
        if (!datagram || !PassesCheck(frame.bytes)) return size;
        visit(*datagram);
        size += kPcapRecordHeader + frame.bytes.size();
      }
    }
  } catch (const Error&) {
    // Records after the damage cannot be located.
  }
  return size;
}

Descriptor OpenFolder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw Error("{}: {}", path, error.message());
  Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), "open " + path);
  if (flock(folder.Number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error("{}: another fxfix is keeping its journal there", path);
  return folder;
}

}  // namespace

JournalFolder::JournalFolder(JournalOptions options)
    : options_(std::move(options)), folder_(OpenFolder(options_.folder)) {}

bool JournalFolder::TryResume(Timestamp wall, const std::function<void(const Datagram&)>& visit) {
  const auto files = ListJournals(options_.folder);
  if (files.empty() || abs(wall - files.back().written) > kResumedWithin) return false;
  Open(files.back().path, visit);
  return true;
}

std::string JournalFolder::PathOf(Timestamp window_start) const {
  std::string name = FormatUtc(std::chrono::floor<std::chrono::seconds>(window_start));
  std::erase(name, ':');
  return (std::filesystem::path(options_.folder) / (name + ".pcap")).string();
}

void JournalFolder::Begin(Timestamp window_start) {
  Open(PathOf(window_start), [](const Datagram& /*unused*/) {});
}

void JournalFolder::Open(std::string path, const std::function<void(const Datagram&)>& visit) {
  file_ = {std::move(path)};
  file_.Open(visit);
  others_size_ = options_.max_bytes;  // until they have been counted
  fsync(folder_.Number());
}

void JournalFolder::File::Open(const std::function<void(const Datagram&)>& visit) {
  Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666),
                  "open " + path);
  size = ReadValidPrefix(path, visit);
  constexpr off_t kMaxTornBytes = 64 << 10;
  was_damaged = lseek(file.Number(), 0, SEEK_END) > static_cast<off_t>(size) + kMaxTornBytes;
  if (was_damaged)
    std::filesystem::copy_file(path, path + ".damaged",
                               std::filesystem::copy_options::overwrite_existing);
  if (ftruncate(file.Number(), static_cast<off_t>(size)) != 0)
    throw Error("{}: {}", path, LastSystemError());
  descriptor = std::move(file);
}

void JournalFolder::RequireUndamaged() const {
  if (file_.was_damaged)
    throw Error("{0}: it is damaged after byte {1}, and all of it is kept as {0}.damaged",
                file_.path, file_.size);
}

void JournalFolder::Append(Bytes records, Timestamp wall) {
  if (!file_.descriptor || records.empty()) return;
  const std::uint64_t room = records.size() + (file_.size == 0 ? kPcapFileHeader : 0);
  if (file_.size + room > options_.max_bytes)
    throw Error("{}: it alone would pass max_mib", file_.path);
  if (others_size_ + file_.size + room > options_.max_bytes) Prune(wall, room);
  file_.Write(records);
}

void JournalFolder::AppendFor(Window window, Bytes records) {
  // A file is named by the first of its windows, and the names sort by time.
  const std::string earliest = PathOf(window.start - std::chrono::hours{12});
  const std::string latest = PathOf(window.start);
  JournalFile covering;
  for (const JournalFile& file : ListJournals(options_.folder)) {
    if (file.path > std::max(earliest, covering.path) && file.path <= latest) covering = file;
  }
  if (covering.path.empty()) return;
  if (covering.path == file_.path && file_.descriptor) {
    file_.Write(records);
    return file_.Sync();
  }
  File closed{covering.path};
  closed.Open([](const Datagram& /*unused*/) {});
  closed.Write(records);
  // Its time says how recent its packets are, which decides whether it is resumed.
  const std::int64_t written = covering.written.time_since_epoch().count();
  const std::array<timespec, 2> times{
      {{0, UTIME_OMIT}, {written / 1'000'000'000, written % 1'000'000'000}}};
  futimens(closed.descriptor->Number(), times.data());
  closed.Sync();
}

void JournalFolder::File::Write(Bytes bytes) {
  const auto append = [this](Bytes part) {
    for (std::size_t done = 0; done < part.size();) {
      const ssize_t count = pwrite(descriptor->Number(), &part[done], part.size() - done,
                                   static_cast<off_t>(size + done));
      if (count <= 0) {
        const std::string cause = LastSystemError();
        if (ftruncate(descriptor->Number(), static_cast<off_t>(size)) != 0) descriptor.reset();
        throw Error("{}: {}", path, cause);
      }
      done += static_cast<std::size_t>(count);
    }
    size += part.size();
  };
  if (size == 0) append(PcapFileHeader());
  append(bytes);
}

void JournalFolder::File::Sync() const {
  if (descriptor && fdatasync(descriptor->Number()) != 0)
    throw Error("{}: {}", path, LastSystemError());
}

void JournalFolder::Sync() { file_.Sync(); }

void JournalFolder::End() {
  Sync();
  file_ = {};
}

void JournalFolder::Prune(Timestamp wall, std::uint64_t room) {
  auto others = ListJournals(options_.folder);
  std::erase_if(others, [&](const JournalFile& file) { return file.path == file_.path; });
  others_size_ = 0;
  for (const JournalFile& file : others) others_size_ += file.size;
  for (const JournalFile& file : others) {
    if (wall - file.written <= options_.kept_for &&
        others_size_ + file_.size + room <= options_.max_bytes)
      break;
    if (unlink(file.path.c_str()) != 0 && errno != ENOENT)
      throw Error("could not remove {}: {}", file.path, LastSystemError());
    others_size_ -= file.size;
  }
}

}  // namespace fxfix
