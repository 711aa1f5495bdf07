#include "nand/read_port.hpp"

#include "core/text.hpp"

namespace veriflash::nand {

/// A pin has cleared the way for a read. Gives the mark for that read, unless it has come already.
Time ReadPort::cleared(Rule rule, Time& early_read, Time now) {
  if (early_read == Time::never()) return now;
  checker_.require_order(rule, now, take(early_read));
  return Time::never();
}

void ReadPort::on_cle_change(const Instant& instant) {
  marks_.cle_fell =
      instant.fell(cle) ? cleared(Rule::tCLR, marks_.read_under_cle, instant.at) : Time::never();
}

void ReadPort::on_ale_change(const Instant& instant) {
  marks_.ale_fell =
      instant.fell(ale) ? cleared(Rule::tAR, marks_.read_under_ale, instant.at) : Time::never();
}

void ReadPort::on_write(Time now) {
  marks_.write_ended = now;
  marks_.status_read = false;
}

void ReadPort::on_read(const Instant& instant, const OutputStage& output, bool we_low) {
  const Time now = instant.at;
  const Pins& pins = instant.after;
  marks_.status_read = read_path_.shows_status();
  context_.traffic.count_cycles();
  if (output.word_defined()) context_.traffic.obeyed();
  checker_.require(Rule::tRC, std::exchange(marks_.read_began, output.re_fell()), now);
  checker_.require(Rule::tREH, take(marks_.read_ended), now);
  if (marks_.write_ended != Time::never()) [[unlikely]] {
    checker_.require(read_path_.rule_before_read(), take(marks_.write_ended), now);
  }
  checker_.require(Rule::tCLR, take(marks_.cle_fell), now);
  checker_.require(Rule::tAR, take(marks_.ale_fell), now);
  if (pins.high(cle)) marks_.read_under_cle = now;
  if (pins.high(ale)) marks_.read_under_ale = now;
  if (context_.host_enable_visible) {
    if (pins.bus_driven == 0) checker_.require(Rule::tIR, take(marks_.released), now);
    if (pins.bus_driven != 0 && marks_.read_against_host == Time::never()) {
      marks_.read_against_host = now;
    }
  }

  if (we_low) [[unlikely]] {
    checker_.report(Rule::we_with_re, now, "RE# falls while WE# is low");
  }
  if (!pins.known(cle) || !pins.known(ale)) [[unlikely]] {
    checker_.report(Rule::unknown_level, now,
                    format("RE# falls while {} is X or floating", pins.known(cle) ? "ALE" : "CLE"));
  }
}

void ReadPort::on_read_end(Time now) {
  checker_.require(Rule::tRP, marks_.read_began, now);
  marks_.read_ended = now;
  const bool under_cle = take(marks_.read_under_cle) != Time::never();
  const bool under_ale = take(marks_.read_under_ale) != Time::never();
  if (under_cle || under_ale) [[unlikely]] {
    checker_.report(Rule::latch_in_read, now,
                    format("{} is high throughout a read cycle", under_cle ? "CLE" : "ALE"));
  }
}

}  // namespace veriflash::nand
