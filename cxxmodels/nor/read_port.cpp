#include "nor/read_port.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nor {

void ReadPort::leave(const Change& change) {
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
  if (change.read_ended()) {
    check_length(change);
    host_active_ = false;
  }
}

void ReadPort::check_length(const Change& change) {
  const Time now = change.at();
  const bool by_host =
      (change.rose(ce_n) || change.rose(oe_n)) && change.is.powered && !change.is.in_reset;
  if (!begun_by_edge_ || !by_host || !established(now) || cycle_faulted_) return;
  checker_.require(Rule::read_too_short, read_began_, now, now - read_began_ - best_margin_);
}

std::string ReadPort::explain_access_times() const {
  const Delays& delays = part_.delays;
  return format("and data takes {} (Taa) after the address, {} (Tce) after CE#, {} (Toe) after OE#",
                in_best_unit(delays.Taa), in_best_unit(delays.Tce), in_best_unit(delays.Toe));
}

void ReadPort::end_access(const Change& change) {
  const Levels& was = change.was;
  const Time began = std::exchange(access_began_, change.at());
  best_margin_ = later(best_margin_, change.at() - stage_.valid_from());
  if (!host_active_ || change.at() < stage_.valid_from()) return;
  const std::uint32_t unknown = was.address_unknown & stage_.reading().address_bits;
  if (unknown == 0) {
    read_path_.finish_read(stage_.reading().source, was.address, was.byte_mode, began, change.at());
  } else {
    checker_.report(Rule::unknown_level, change.at(),
                    format("{} is X or floating in a read", name_address_bit(unknown)));
  }
}

void ReadPort::move_address(const Change& change) {
  const Time now = change.at();
  const bool in_read = change.was.reading && change.is.reading;
  const bool resized = change.was.byte_mode != change.is.byte_mode;
  checker_.require(Rule::Taht, std::exchange(poll_ended_, Time::never()), now);
  if (in_read && host_active_ && polling() && !resized) {
    if (now < stage_.valid_from() && now < read_began_ + part_.delays.Toe) {
      checker_.require_order(Rule::Taso, now, read_began_);  // the address came late
    } else {
      moved_in_poll_ = earlier(moved_in_poll_, now);
    }
  }

  // Bits that change closer together than the glitch filter make one new address.
  const bool skew = skew_began_ <= now && now - skew_began_ < part_.limits.glitch;
  if (!skew) skew_began_ = now;
  address_changed_ = now;
  if (!resized && !stage_.stays_in_page(change, part_) && cycle_began_ != skew_began_) {
    check_cycle_time(change);
    cycle_began_ = skew_began_;
    read_in_cycle_ = false;
  }
  // A host may tie CE# and OE# low, and read by the address alone.
  if (in_read && change.was.address_unknown == 0) host_active_ = true;
}

void ReadPort::check_cycle_time(const Change& change) {
  const Time now = change.at();
  const bool was_read = read_in_cycle_ || (change.was.reading && established(now));
  if (!was_read || change.was.address_unknown != 0) return;
  // A host that has its data may step the address on before it ends the read.
  const bool stepped_on = change.read_ended() && cycle_began_ > read_began_ &&
                          now < stage_.valid_from() && (best_margin_ >= Time() || cycle_faulted_);
  if (stepped_on) return;
  const Tally& trc = checker_.tally(Rule::Trc);
  const std::uint64_t findings = trc.violations + trc.undecidable;
  checker_.require(Rule::Trc, cycle_began_, skew_began_);
  cycle_faulted_ |= trc.violations + trc.undecidable != findings;
}

void ReadPort::enter(const Change& change) {
  if (!change.read_began()) return;
  const Time now = read_began_ = access_began_ = change.at();
  const Time write_ended = std::exchange(write_ended_, Time::never());
  host_active_ = begun_by_edge_ = change.fell(ce_n) || change.fell(oe_n);
  cycle_faulted_ = false;
  best_margin_ = kNoMargin;
  if (!host_active_) return;
  ++reads_;
  poll_ended_ = Time::never();
  if (write_ended != Time::never()) {
    // A read of the write's own address has no edge but that of its enables.
    const bool moved = address_changed_ != Time::never() && address_changed_ >= write_address_free_;
    checker_.require_order(Rule::Tsrw, write_ended, moved ? address_changed_ : now);
  }
  if (!change.fell(oe_n)) return;
  checker_.require(Rule::Toeh, write_ended, now,
                   stage_.reading().is_status() ? part_.limits.Toeh_polling : part_.limits.Toeh);
  if (polling()) checker_.require(Rule::Taso, address_changed_, now);
}

}  // namespace veriflash::nor
