#include "nor/read_checks.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nor {

void ReadChecks::leave(const Change& change) {
  const Time now = change.at();
  const bool moved = change.moved_bits() != 0;
  if (change.fell(ce_n)) ce_fell_ = now;
  if (!change.is.selected) {
    ce_fell_ = Time::never();
  } else if (change.was.byte_mode != change.is.byte_mode && !change.is.in_reset) {
    if (change.fell(byte_n)) checker_.require_within(Rule::Telfl, ce_fell_, now);
    if (change.rose(byte_n)) checker_.require_within(Rule::Telfh, ce_fell_, now);
  }

  if (change.was.reading && (moved || !change.is.reading)) end_access(change);
  if (change.read_ended()) {
    read_in_cycle_ |= established(now) && read_began_ >= cycle_began_;
    if (moved_in_poll_ != Time::never()) {
      checker_.require_order(Rule::Taht, now, std::exchange(moved_in_poll_, Time::never()));
    } else if (polling()) {
      poll_ended_ = now;
    }
  }
  if (moved && change.was.powered) move_address(change);
  if (change.read_ended()) deliberate_ = false;
}

void ReadChecks::end_access(const Change& change) {
  const Levels& was = change.was;
  const Time began = std::exchange(access_began_, change.at());
  if (!deliberate_ || change.at() < path_.valid_from()) return;
  const std::uint32_t unknown = was.address_unknown & path_.reading().address_bits;
  if (unknown == 0) {
    device_.took(path_.reading().source, was.address, was.byte_mode, began, change.at());
  } else {
    checker_.report(Rule::unknown_level, change.at(),
                    format("{} is X or floating in a read", name_address_bit(unknown)));
  }
}

void ReadChecks::move_address(const Change& change) {
  const Time now = change.at();
  const bool in_read = change.was.reading && change.is.reading;
  const bool resized = change.was.byte_mode != change.is.byte_mode;
  checker_.require(Rule::Taht, std::exchange(poll_ended_, Time::never()), now);
  if (in_read && deliberate_ && polling() && !resized) {
    if (now < path_.valid_from() && now < read_began_ + part_.delays.Toe) {
      checker_.require_order(Rule::Taso, now, read_began_);  // the address came late
    } else {
      moved_in_poll_ = earlier(moved_in_poll_, now);
    }
  }

  // Bits that change closer together than the glitch filter make one new address.
  const bool skew = skew_began_ <= now && now - skew_began_ < part_.limits.glitch;
  if (!skew) skew_began_ = now;
  address_changed_ = now;
  if (!resized && !path_.stays_in_page(change, part_) && cycle_began_ != skew_began_) {
    const bool was_read = read_in_cycle_ || (change.was.reading && established(now));
    if (was_read && change.was.address_unknown == 0) {
      checker_.require(Rule::Trc, cycle_began_, skew_began_);
    }
    cycle_began_ = skew_began_;
    read_in_cycle_ = false;
  }
  // A host may tie CE# and OE# low, and read by the address alone.
  if (in_read && change.was.address_unknown == 0) deliberate_ = true;
}

void ReadChecks::enter(const Change& change) {
  if (!change.read_began()) return;
  const Time now = read_began_ = access_began_ = change.at();
  const Time write_ended = std::exchange(write_ended_, Time::never());
  deliberate_ = change.fell(ce_n) || change.fell(oe_n);
  if (!deliberate_) return;
  ++reads_;
  poll_ended_ = Time::never();
  checker_.require(Rule::Tsrw, write_ended, now);
  if (!change.fell(oe_n)) return;
  checker_.require(Rule::Toeh, write_ended, now,
                   path_.reading().is_status() ? part_.limits.Toeh_polling : part_.limits.Toeh);
  if (polling()) checker_.require(Rule::Taso, address_changed_, now);
}

}  // namespace veriflash::nor
