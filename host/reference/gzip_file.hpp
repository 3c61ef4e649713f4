// A file read from front to back, and unpacked on the way if it is gzip.
#pragma once

#include <string>

#include "host/core/file.hpp"
#include "host/core/progress.hpp"

struct gzFile_s;

namespace fxfix {

class GzipFile {
 public:
  explicit GzipFile(const std::string& path);
  GzipFile(const GzipFile&) = delete;
  GzipFile& operator=(const GzipFile&) = delete;
  ~GzipFile();

  // Appends to `text`. False at the end; Error if the file is damaged or cut short.
  bool ReadMore(std::string& text);
  [[nodiscard]] Progress Position() const noexcept;
  [[nodiscard]] const std::string& Path() const noexcept { return path_; }

 private:
  std::string path_;
  InputFile file_;
  gzFile_s* stream_;
};

}  // namespace fxfix
