// How much a chip saw of its host, so that a run which checked nothing does not pass in silence.
#pragma once

#include <cstdint>

#include "core/checker.hpp"
#include "core/instant.hpp"

namespace veriflash {

/// The pins with which a host makes a bus cycle: one strobe pulses low while `select` is low.
struct Handshake {
  Pin select;
  std::uint64_t strobes = 0;
  unsigned least_pulses = 1;  ///< Of the shortest access.
};

class Traffic {
 public:
  explicit Traffic(Checker& checker) : checker_(checker) {}

  /// Read or write cycles, or serial clocks, while the chip was powered and selected.
  void count_cycles(unsigned cycles = 1) { cycles_ += cycles; }
  /// The chip took a command, or answered a read.
  void obeyed() { obeyed_ = true; }
  /// The power came on, and the host must leave the chip alone until `over_at`.
  void power_up(Time over_at) { power_up_over_ = over_at; }

  /// Sees every instant but those of a data transfer.
  void watch(const Instant& instant, const Handshake& handshake) {
    ++changes_;
    if (instant.before.high(vcc) || instant.after.high(vcc)) {
      unpowered_pulses_ = 0;
      in_pulse_ = false;
    } else {
      watch_unpowered(instant, handshake);
    }
  }
  void finish(Time now);

  std::uint64_t cycles() const { return cycles_; }

 private:
  void watch_unpowered(const Instant& instant, const Handshake& handshake);

  Checker& checker_;
  std::uint64_t cycles_ = 0;
  std::uint64_t changes_ = 0;
  bool obeyed_ = false;
  Time power_up_over_;
  std::uint64_t unpowered_pulses_ = 0;  ///< Since the power went off.
  bool in_pulse_ = false;
};

}  // namespace veriflash
