#include "host/base/files/input_stream.hpp"

#include <algorithm>
#include <utility>

#include "host/base/files/read_ahead.hpp"

namespace fxfix {

InputStream::InputStream(Input input)
    : input_(std::move(input)), pieces_(std::make_unique<ReadAhead>(input_)) {}
InputStream::~InputStream() = default;

bool InputStream::IsPlainFile() const noexcept { return pieces_->IsPlainFile(); }

void InputStream::ReadOn() {
  has_ended_ = true;  // if it throws
  const auto [data, reading] = pieces_->Next();
  has_ended_ = reading.size == 0;
  was_cut_ = reading.was_cut;
  stored_bytes_ = reading.stored_bytes;
  if (has_ended_) return;

  if (unread_.size() <= ReadAhead::kHeadroom) {
    std::copy(unread_.begin(), unread_.end(), data - unread_.size());
    unread_ = {data - unread_.size(), data + reading.size};
    is_in_joined_ = false;
    return;
  }
  // It grows with what really comes, and not with what a damaged length claims.
  if (std::exchange(is_in_joined_, true)) {
    joined_.erase(joined_.begin(), joined_.end() - std::ssize(unread_));
  } else {
    joined_.assign(unread_.begin(), unread_.end());
  }
  joined_.insert(joined_.end(), data, data + reading.size);
  unread_ = joined_;
}

}  // namespace fxfix
