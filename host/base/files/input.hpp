// A file or a pipe that the user named. Either can be read from its start more than once.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace fxfix {

class Input {
 public:
  // A pipe's bytes are copied to a temporary file as they are read, up to this many.
  static constexpr std::uint64_t kMaxKeptBytes = std::uint64_t{4} << 30U;

  // "-" is standard input. Throws Error if it cannot be read.
  explicit Input(const std::string& path);

  [[nodiscard]] const std::string& Name() const noexcept { return name_; }
  // Nothing for a pipe.
  [[nodiscard]] std::optional<std::uint64_t> TrySize() const noexcept { return size_; }
  [[nodiscard]] bool CanBeReadAgain() const noexcept;
  // For pipes only. Returns zero at the end.
  [[nodiscard]] std::size_t ReadAt(std::uint64_t offset, std::span<std::byte> into) const;

  bool is_from_folder = false;

 private:
  struct Pipe;

  std::string name_;
  std::optional<std::uint64_t> size_;
  std::shared_ptr<Pipe> pipe_;
};

// A folder expands to the files in it or below, sorted by name, except hidden ones. No file is
// listed twice.
[[nodiscard]] std::vector<Input> FindInputs(const std::vector<std::string>& paths);

}  // namespace fxfix
