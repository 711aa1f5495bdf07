// The board between a chip and its host: every change of the outputs arrives a fixed time later.
#pragma once

#include <deque>

#include "core/times.hpp"
#include "veriflash/pins.hpp"

namespace veriflash {

class BoardDelay {
 public:
  explicit BoardDelay(Time delay) : delay_(delay) {}

  bool exists() const { return delay_ != Time(); }

  /// Takes the outputs at the chip's pins, and gives those at the host's. It must see every change,
  /// and may see one instant several times. The `first` levels have been there all along.
  Outputs carry(Time now, const Outputs& at_chip, bool first) {
    if (first) at_host_ = at_chip;
    const Time arrival = now + delay_;
    if (!in_flight_.empty() && in_flight_.back().arrival == arrival) in_flight_.pop_back();
    if (!same_levels(at_chip, in_flight_.empty() ? at_host_ : in_flight_.back().outputs)) {
      in_flight_.push_back({arrival, at_chip});
    }
    for (; !in_flight_.empty() && in_flight_.front().arrival <= now; in_flight_.pop_front()) {
      at_host_ = in_flight_.front().outputs;
    }
    at_host_.next =
        in_flight_.empty() ? at_chip.next : earlier(at_chip.next, in_flight_.front().arrival);
    return at_host_;
  }

 private:
  struct Change {
    Time arrival;
    Outputs outputs;
  };

  static bool same_levels(const Outputs& a, const Outputs& b) {
    return a.bus == b.bus && a.driven == b.driven && a.invalid == b.invalid && a.ready == b.ready;
  }

  Time delay_;
  Outputs at_host_;
  std::deque<Change> in_flight_;
};

}  // namespace veriflash
