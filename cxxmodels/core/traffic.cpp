#include "core/traffic.hpp"

#include <bit>

#include "core/text.hpp"

namespace veriflash {
namespace {

/// The first levels, and the few clocks in which a controller's reset reaches its pins.
constexpr std::uint64_t kChangesInReset = 4;

bool pulsing(const Pins& pins, const Handshake& handshake) {
  return pins.low(handshake.select) && (pins.unknown & handshake.strobes) == 0 &&
         std::has_single_bit(~pins.level & handshake.strobes);
}

}  // namespace

// The pins of a board that loses power all fall, and later all rise. So a pulse counts only if a
// fall begins it and a rise ends it.
void Traffic::watch_unpowered(const Instant& instant, const Handshake& handshake) {
  const bool was = pulsing(instant.before, handshake);
  if (was == pulsing(instant.after, handshake)) return;
  const std::uint64_t known = ~(instant.before.unknown | instant.after.unknown);
  const std::uint64_t moved = (instant.before.level ^ instant.after.level) & known &
                              (handshake.select.mask() | handshake.strobes);
  const bool rose = (moved & instant.after.level) != 0;
  if (was && in_pulse_ && rose && ++unpowered_pulses_ == handshake.least_pulses) {
    checker_.report(checker_.id_of(CommonRule::no_power), instant.at,
                    format("the host accesses the chip while VCC is {}, so nothing happens",
                           instant.after.known(vcc) ? "low" : "X or floating"));
  }
  in_pulse_ = !was && moved != 0 && !rose;
}

void Traffic::finish(Time now) {
  // A host that waits in reset while the chip powers up has had no chance to use it.
  const bool too_soon = cycles_ == 0 && now < power_up_over_ && changes_ <= kChangesInReset;
  if (obeyed_ || too_soon) return;
  const RuleId rule = checker_.id_of(CommonRule::no_activity);
  if (cycles_ != 0) {
    return checker_.report(rule, now,
                           cycles_ == 1
                               ? "the chip ignored the one bus cycle of this run"
                               : format("the chip ignored all {} bus cycles of this run", cycles_));
  }
  checker_.report(rule, now, "the chip saw no bus cycle in this run",
                  {"check that VCC is high, and that the chip select and the strobes reach it with "
                   "the right polarity"});
}

}  // namespace veriflash
