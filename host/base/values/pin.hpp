// Keeps some bytes valid, after their source has gone on to others.
#pragma once

#include <memory>

namespace fxfix {

using Pin = std::shared_ptr<const void>;

}  // namespace fxfix
