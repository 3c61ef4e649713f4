// Sends lines to one UDP address: at once if the kernel takes them, and otherwise through a queue.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/base/os/socket.hpp"
#include "host/output/events/output_queue.hpp"

namespace fxfix {

class DatagramOutput {
 public:
  DatagramOutput(Endpoint address, const std::optional<std::string>& interface)
      : address_(address),
        sender_(std::make_shared<UdpSender>(interface)),
        queue_(
            [sender = sender_, address](const std::string& line) {
              sender->Send(address, std::as_bytes(std::span(line)));
            },
            {}) {}

  // Never waits. A line that fails is tried again on the queue's thread, which keeps the cause.
  void Put(const std::string& key, const std::string& line) {
    if (is_queueing_ && queue_.IsIdle()) is_queueing_ = false;
    is_queueing_ = is_queueing_ || !sender_->TrySend(address_, std::as_bytes(std::span(line)));
    if (is_queueing_) queue_.Put(key, line);
  }

  [[nodiscard]] std::optional<std::string> Failure() const { return queue_.Failure(); }

 private:
  Endpoint address_;
  std::shared_ptr<const UdpSender> sender_;
  OutputQueue queue_;
  bool is_queueing_ = false;  // so that no line overtakes another
};

}  // namespace fxfix
