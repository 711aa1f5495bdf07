// Checks read cycles against the AC table.
#pragma once

#include <string>

#include "nor/output_stage.hpp"

namespace veriflash::nor {

class ReadPort {
 public:
  ReadPort(Checker& checker, const Part& part, ReadPath& read_path, const OutputStage& stage)
      : checker_(checker), part_(part), read_path_(read_path), stage_(stage) {}

  /// Checks the access that `change` ends. Call it before the output stage sees `change`.
  void leave(const Change& change);
  /// Checks the read that `change` begins. Call it after the output stage has seen `change`.
  void enter(const Change& change);

  void wrote(const Cycle& cycle) {
    write_ended_ = cycle.end;
    write_address_free_ = cycle.start + part_.limits.Tah;
  }
  std::string explain_access_times() const;
  /// How many reads CE# or OE# has begun.
  std::uint64_t reads() const { return reads_; }

 private:
  static constexpr Time kNoMargin = Time::from_ps(INT64_MIN);

  void end_access(const Change& change);
  void move_address(const Change& change);
  void check_cycle_time(const Change& change);
  void check_length(const Change& change);
  bool polling() const { return (stage_.reading().toggling & kQ6) != 0; }
  /// Whether the present read has outlasted the skew between the host's pins.
  bool established(Time now) const {
    return host_active_ && now - read_began_ >= part_.limits.glitch;
  }

  Checker& checker_;
  const Part& part_;
  ReadPath& read_path_;
  const OutputStage& stage_;

  std::uint64_t reads_ = 0;
  /// The host has made an edge since the enables went low, so it is not a controller in reset.
  bool host_active_ = false;
  bool begun_by_edge_ = false;  ///< CE# or OE# fell to begin this read.
  bool cycle_faulted_ = false;  ///< This read has had a finding of Trc.
  bool read_in_cycle_ = false;  ///< A read has begun and ended since `cycle_began_`.
  Time ce_fell_ = Time::never();
  Time read_began_;
  Time access_began_;
  /// The longest that any address of this read had valid data; negative if none got that far.
  Time best_margin_;
  Time write_ended_ = Time::never();
  Time write_address_free_;  ///< When the last write's address could go.
  Time address_changed_ = Time::never();
  Time skew_began_ = Time::never();   ///< The first of the bit changes that make one new address.
  Time cycle_began_ = Time::never();  ///< The same, for the last address outside the open page.
  Time poll_ended_ = Time::never();
  Time moved_in_poll_ = Time::never();
};

}  // namespace veriflash::nor
