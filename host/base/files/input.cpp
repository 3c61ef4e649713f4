#include "host/base/files/input.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <set>

#include "host/base/files/file.hpp"
#include "host/base/os/descriptor.hpp"
#include "host/base/values/error.hpp"

namespace fxfix {
namespace {

namespace fs = std::filesystem;

// The default is not /tmp, which is often in memory.
std::optional<Descriptor> TryOpenTemporary() {
  const char* const folder = secure_getenv("TMPDIR");
  const int number = open(folder != nullptr ? folder : "/var/tmp", O_TMPFILE | O_RDWR | O_CLOEXEC,
                          S_IRUSR | S_IWUSR);
  return number < 0 ? std::nullopt : std::optional(Descriptor(number, "make a temporary file"));
}

std::vector<std::string> FilesBelow(const std::string& folder) {
  std::vector<std::string> paths;
  try {
    for (fs::recursive_directory_iterator entry(folder);
         entry != fs::recursive_directory_iterator(); ++entry) {
      if (entry->path().filename().string().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file()) {
        paths.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw Error("{}: {}", error.path1().empty() ? folder : error.path1().string(),
                error.code().message());
  }
  if (paths.empty()) throw Error("{}: the folder holds no file", folder);
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace

struct Input::Pipe {
  // Enough to detect the format, even if there is no room for a temporary file.
  static constexpr std::size_t kHeadBytes = 4 << 20;

  explicit Pipe(Descriptor opened) : source(std::move(opened)) {}

  void Save(std::span<const std::byte> bytes) {
    if (head.size() == received && head.size() < kHeadBytes) {
      head.insert(head.end(), bytes.begin(), bytes.end());
    } else if (rest && (received > kMaxKeptBytes ||
                        write(rest->Number(), bytes.data(), bytes.size()) != std::ssize(bytes))) {
      rest.reset();
    }
    received += bytes.size();
  }

  Descriptor source;
  std::uint64_t received = 0;
  std::vector<std::byte> head;
  std::optional<Descriptor> rest = TryOpenTemporary();
};

Input::Input(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  if (path == "-") {
    pipe_ = std::make_shared<Pipe>(Descriptor(dup(STDIN_FILENO), "read standard input"));
    return;
  }
  const InputFile file(path);
  size_ = file.TrySize();
  if (!size_) pipe_ = std::make_shared<Pipe>(Descriptor(dup(file.Descriptor()), "read " + path));
}

bool Input::CanBeReadAgain() const noexcept {
  return !pipe_ || pipe_->rest || pipe_->head.size() == pipe_->received;
}

std::size_t Input::ReadAt(std::uint64_t offset, std::span<std::byte> into) const {
  Pipe& pipe = *pipe_;
  if (offset < pipe.head.size()) {
    const std::size_t count = std::min<std::size_t>(into.size(), pipe.head.size() - offset);
    std::memcpy(into.data(), &pipe.head[offset], count);
    return count;
  }
  const bool is_new = offset == pipe.received;
  if (!is_new && !pipe.rest)
    throw Error("{}: it is too long to be read again; save it as a file", name_);
  const ssize_t count = is_new ? read(pipe.source.Number(), into.data(), into.size())
                               : pread(pipe.rest->Number(), into.data(), into.size(),
                                       static_cast<off_t>(offset - pipe.head.size()));
  if (count < 0) throw Error("{}: {}", name_, LastSystemError());
  if (is_new) pipe.Save(into.first(static_cast<std::size_t>(count)));
  return static_cast<std::size_t>(count);
}

std::vector<Input> FindInputs(const std::vector<std::string>& paths) {
  std::vector<Input> inputs;
  std::set<std::pair<dev_t, ino_t>> seen;
  const auto add = [&](const std::string& path, bool is_from_folder) {
    struct stat status {};
    const bool is_known =
        (path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) == 0;
    if (is_known && !seen.emplace(status.st_dev, status.st_ino).second) return;
    inputs.emplace_back(path).is_from_folder = is_from_folder;
  };
  for (const std::string& path : paths) {
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      add(path, false);
      continue;
    }
    for (const std::string& file : FilesBelow(path)) add(file, true);
  }
  return inputs;
}

}  // namespace fxfix
