// Learns how long one kind of operation keeps the chip busy, so that the driver can sleep through
// most of that time and poll only at its end. The bus stays quiet, and little time is lost.
#pragma once

#include <algorithm>

#include "drivers/port.hpp"

namespace veriflash::qspi {

class BusyTimer {
 public:
  using Duration = Port::Duration;

  explicit BusyTimer(Duration limit = {}) : limit_(limit) {}

  Duration limit() const { return limit_; }
  Duration sleep() const { return shortest_ - shortest_ / 32; }
  Duration interval() const { return samples_ == 0 ? limit_ / 64 : shortest_ / 512; }

  // The first sample comes from sparse polls, so the second replaces it.
  void learn(Duration took) {
    if (samples_ == 0) took = std::max(took - interval(), Duration{});
    shortest_ = samples_ < 2 ? took : std::min(shortest_, took);
    samples_ = std::min(samples_ + 1, 2);
  }

  // The chip was ready at the first look, so all that is known is that it can be quicker.
  void overslept() {
    shortest_ -= shortest_ / 4;
    samples_ = 2;
  }

 private:
  Duration limit_;
  Duration shortest_{};
  int samples_ = 0;
};

}  // namespace veriflash::qspi
