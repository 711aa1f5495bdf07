// The host's duties during a read.
#pragma once

#include "nor/read_path.hpp"

namespace veriflash::nor {

class ReadChecks {
 public:
  ReadChecks(Checker& checker, const Part& part, Device& device, const ReadPath& path)
      : checker_(checker), part_(part), device_(device), path_(path) {}

  /// Judges the access that `change` ends. Call it before the read path sees `change`.
  void leave(const Change& change);
  /// Judges the read that `change` begins. Call it after the read path has seen `change`.
  void enter(const Change& change);

  void wrote(Time end) { write_ended_ = end; }
  /// How many reads CE# or OE# has begun.
  std::uint64_t reads() const { return reads_; }

 private:
  void end_access(const Change& change);
  void move_address(const Change& change);
  bool polling() const { return (path_.reading().toggling & kQ6) != 0; }
  /// Whether the present read has outlasted the skew between the host's pins.
  bool established(Time now) const {
    return deliberate_ && now - read_began_ >= part_.limits.glitch;
  }

  Checker& checker_;
  const Part& part_;
  Device& device_;
  const ReadPath& path_;

  std::uint64_t reads_ = 0;
  /// The host has shown life since the enables went low, so it is not a controller in reset.
  bool deliberate_ = false;
  bool read_in_cycle_ = false;  ///< A read has begun and ended since `cycle_began_`.
  Time ce_fell_ = Time::never();
  Time read_began_;
  Time access_began_;
  Time write_ended_ = Time::never();
  Time address_changed_ = Time::never();
  Time skew_began_ = Time::never();   ///< The first of the bit changes that make one new address.
  Time cycle_began_ = Time::never();  ///< The same, for the last address outside the open page.
  Time poll_ended_ = Time::never();
  Time moved_in_poll_ = Time::never();
};

}  // namespace veriflash::nor
