#include "host/base/files/input_stream.hpp"

#include <algorithm>
#include <utility>

#include "host/base/files/read_ahead.hpp"

namespace fxfix {

InputStream::InputStream(Input input, ReadBy read_by)
    : input_(std::move(input)), pieces_(std::make_unique<ReadAhead>(input_, read_by)) {}
InputStream::~InputStream() = default;

void InputStream::ReadMore() {
  has_ended_ = true;  // in case Next throws
  const auto [data, result, pin] = pieces_->Next();
  has_ended_ = result.size == 0;
  was_cut_ = result.was_cut;
  stored_bytes_ = result.stored_bytes;
  if (has_ended_) return;

  if (unread_.size() <= ReadAhead::kHeadroom) {
    std::copy(unread_.begin(), unread_.end(), data - unread_.size());
    unread_ = {data - unread_.size(), data + result.size};
    pin_ = pin;
    joined_.reset();
    return;
  }
  // The buffer grows with the data actually read, not with what a damaged length claims.
  pin_.reset();
  if (joined_.use_count() == 1) {
    joined_->erase(joined_->begin(), joined_->end() - std::ssize(unread_));
  } else {
    joined_ = std::make_shared<std::vector<std::byte>>(unread_.begin(), unread_.end());
  }
  joined_->insert(joined_->end(), data, data + result.size);
  unread_ = *joined_;
  pin_ = joined_;
}

}  // namespace fxfix
