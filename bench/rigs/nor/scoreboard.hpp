// What a parallel NOR must answer in the few zones that a scenario works on.
#pragma once

#include <array>

#include "drivers/nor/flash.hpp"
#include "harness/injected_faults.hpp"
#include "harness/scoreboard.hpp"
#include "nor/part.hpp"

namespace veriflash::bench {

/// The work keeps to 1 KiB in each of a few sectors, so that operations meet each other's data.
struct Zone {
  static constexpr std::uint32_t kBytes = 1024;

  std::uint32_t sector = 0;  ///< Its number.
  std::uint32_t base = 0;
  bool dpb = false, spb = false;
  bool known = true;  ///< False from a failed or interrupted operation until an erase.
};

struct NorScoreboard {
  using Result = nor_driver::Result;

  bool is_protected(const Zone& zone) const {
    return zone.dpb || zone.spb || (write_protect && zone.sector == part.wp_sector());
  }
  void clear_dpbs() {
    for (Zone& zone : zones) zone.dpb = false;
  }
  void invalidate(Zone& zone) {
    zone.known = false;
    array.forget(zone.base, Zone::kBytes);
  }
  void erased(Zone& zone) {
    if (is_protected(zone)) return;
    zone.known = true;
    array.erase(std::uint64_t{zone.sector} * part.sector_bytes, part.sector_bytes);
  }

  // These check an operation's result, and record its effect.
  void check_erase(Zone& zone, Result result) {
    const bool fails = faults.erase_fails(zone.sector) && !is_protected(zone);
    expect_result(result, fails ? Result::failed : Result::ok);
    fails ? invalidate(zone) : erased(zone);
  }
  void check_program(Zone& zone, std::uint32_t address, DataView bytes, Result result) {
    const bool fails = faults.program_fails(zone.base / part.buffer_bytes) && !is_protected(zone);
    expect_result(result, fails ? Result::failed : Result::ok);
    if (fails) invalidate(zone);
    if (zone.known && !is_protected(zone)) array.program(address, bytes);
  }

  const nor::Part& part;
  const InjectedFaults& faults;
  std::array<Zone, 4> zones{};
  Scoreboard array{}, security{};
  bool write_protect = false;
};

}  // namespace veriflash::bench
