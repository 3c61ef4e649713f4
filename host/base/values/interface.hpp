// The base of each abstract class: it is never copied, and can be destroyed through a pointer.
#pragma once

namespace fxfix {

class Interface {
 public:
  Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  virtual ~Interface() = default;
};

}  // namespace fxfix
