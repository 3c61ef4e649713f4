#include "host/app/doctor/host.hpp"

#include <sys/timex.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "host/base/files/file.hpp"
#include "host/base/values/error.hpp"
#include "host/base/values/text.hpp"

namespace fxfix {

Host Host::Local() {
  Host host{.is_root = geteuid() == 0};
  timex clock{};
  const int state = adjtimex(&clock);
  if (state >= 0 && state != TIME_ERROR)
    host.clock_error = std::chrono::microseconds{clock.esterror};
  return host;
}

std::string Host::Read(const std::string& path) const {
  try {
    return std::string(Trim(InputFile(root + path).ReadAll(1 << 20)));
  } catch (const Error&) {
    return "";
  }
}

std::int64_t Host::ReadNumber(const std::string& path) const {
  const std::string text = Read(path);
  std::int64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

std::vector<std::string> Host::List(const std::string& folder) const {
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(root + folder, absent)) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string Host::Follow(const std::string& link) const {
  std::error_code absent;
  return std::filesystem::read_symlink(root + link, absent).filename();
}

bool Host::Has(const std::string& path) const { return access((root + path).c_str(), F_OK) == 0; }

}  // namespace fxfix
