// A library that is loaded when it is first needed, and not at the start. Those that few commands
// use would cost every command milliseconds, and megabytes of memory.
#pragma once

#include <string>

namespace fxfix {

// It stays loaded for good.
class SharedLibrary {
 public:
  // Throws Error, with the remedy, if the file or one that it needs cannot be loaded.
  SharedLibrary(const std::string& file, std::string_view remedy);

  // Throws Error if the library has none of that name.
  template <typename Function>
  [[nodiscard]] Function* Find(const char* name) const {
    return reinterpret_cast<Function*>(AddressOf(name));
  }

 private:
  [[nodiscard]] void* AddressOf(const char* name) const;

  std::string file_;
  void* handle_;
};

// A path below the folder that holds the program's `bin`, in the build tree as when installed.
[[nodiscard]] std::string InstalledPath(std::string_view path);

}  // namespace fxfix

// Declares a pointer with the name and the type of a C function, which `library` gives.
// NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration
#define FXFIX_FUNCTION_OF(library, function) \
  decltype(::function)* const function = (library).Find<decltype(::function)>(#function)
// NOLINTEND(bugprone-macro-parentheses)
