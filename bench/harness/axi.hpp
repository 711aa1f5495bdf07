// The rig's side of AXI4-Lite and AXI4-Stream. Each class checks the controller's side as it goes.
// sample() runs just before a rising edge, and drive() just after it.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <stdexcept>

#include "harness/signals.hpp"
#include "harness/stalls.hpp"

namespace veriflash::bench {

// The controller broke an AXI rule, or never answered.
class BusError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Checks that what a channel offers stays there, unchanged, until it is taken.
class HoldCheck {
 public:
  explicit HoldCheck(const char* channel) : channel_(channel) {}

  void sample(bool valid, bool ready, std::uint64_t payload) {
    if (waiting_ && (!valid || payload != payload_)) fail(valid);
    waiting_ = valid && !ready;
    payload_ = payload;
  }
  bool waiting() const { return waiting_; }
  void reset() { waiting_ = false; }

 private:
  [[noreturn]] void fail(bool valid) const;

  const char* channel_;
  bool waiting_ = false;
  std::uint64_t payload_ = 0;
};

class LiteMaster {
 public:
  explicit LiteMaster(const LiteSignals& signals) : s_(signals) {}

  void start_write(std::uint32_t offset, std::uint32_t value, unsigned strobes);
  void start_read(std::uint32_t offset);
  bool busy() const { return writing_ || reading_; }
  bool okay() const { return okay_; }
  std::uint32_t data() const { return data_; }

  void sample() {
    if (busy() || (*s_.bvalid | *s_.rvalid) != 0) sample_access();
  }
  void drive(const Stalls& stalls, std::uint64_t clock) {
    if (driving_) drive_access(stalls, clock);
  }
  void reset();

 private:
  void sample_access();
  void drive_access(const Stalls& stalls, std::uint64_t clock);

  LiteSignals s_;
  HoldCheck b_{"AXI4-Lite B"};
  HoldCheck r_{"AXI4-Lite R"};
  bool writing_ = false, reading_ = false, driving_ = false;
  bool aw_left_ = false, w_left_ = false, ar_left_ = false;
  std::uint32_t offset_ = 0, data_ = 0;
  unsigned strobes_ = 0;
  bool okay_ = true;
};

class StreamSource {
 public:
  explicit StreamSource(const StreamSignals& signals) : s_(signals) {}

  void push(std::span<const std::uint8_t> bytes);
  bool busy() const { return offering_ || !current_.empty(); }
  // Whether the next clock will look like this one, if the controller does not move.
  bool resting() const { return offering_ ? *s_.ready == 0 : current_.empty(); }
  std::uint64_t beats() const { return beats_; }

  void sample() {
    if (offering_ && *s_.ready != 0) {
      offering_ = false;
      ++beats_;
    }
  }
  void drive(const Stalls& stalls, std::uint64_t clock) {
    if (offering_ || s_.valid == nullptr) return;
    if (current_.empty() || stalls(Channel::Source, clock)) {
      if (*s_.valid != 0) withdraw();
    } else {
      offer();
    }
  }
  void cancel();

 private:
  void offer();
  void withdraw() const;

  StreamSignals s_;
  std::span<const std::uint8_t> current_;
  std::deque<std::span<const std::uint8_t>> queue_;
  bool offering_ = false;
  std::uint64_t beats_ = 0;
};

class StreamSink {
 public:
  explicit StreamSink(const StreamSignals& signals) : s_(signals) {}

  void push(std::span<std::uint8_t> bytes);
  bool busy() const { return !current_.empty(); }
  bool resting() const { return current_.empty() || *s_.valid == 0; }
  std::uint64_t beats() const { return beats_; }
  std::uint64_t packets() const { return packets_; }  // Beats that had TLAST.

  void sample() {
    if (s_.valid != nullptr && (*s_.valid != 0 || hold_.waiting())) sample_beat();
  }
  void drive(const Stalls& stalls, std::uint64_t clock) const {
    if (s_.ready != nullptr) *s_.ready = busy() && !stalls(Channel::Sink, clock);
  }
  // Until the next push(), the controller may take back what it offers: it is being flushed.
  void cancel();

 private:
  void sample_beat();

  StreamSignals s_;
  std::span<std::uint8_t> current_;
  std::deque<std::span<std::uint8_t>> queue_;
  HoldCheck hold_{"AXI4-Stream output"};
  bool cancelled_ = false;
  std::uint64_t beats_ = 0, packets_ = 0;
};

}  // namespace veriflash::bench
