#include "nand/output_stage.hpp"

namespace veriflash::nand {

/// The output comes on with the later of CE# and RE#.
bool OutputStage::enables_output(const Instant& instant) const {
  if (!instant.after.low(ce_n) || !instant.after.low(re_n)) return false;
  return instant.fell(re_n) || (instant.fell(ce_n) && re_fell_ != Time::never());
}

/// When the word that `instant` launches is valid.
Bound OutputStage::access(const Instant& instant) const {
  const Time by_re = (instant.fell(re_n) ? instant.at : re_fell_) + ac_->tREA;
  const Time ce_fell = instant.fell(ce_n) ? instant.at : ce_fell_;
  if (ce_fell != Time::never() && ce_fell + ac_->tCEA > by_re) return {ce_fell + ac_->tCEA, "tCEA"};
  return {by_re, "tREA"};
}

void OutputStage::drive(const Instant& instant) {
  const Time now = instant.at;
  const Level wp = level_of(instant.after, wp_n);
  const auto or_last = [this](Word word) { return word.defined() ? word : Word{word_.value}; };
  if (instant.changed(ce_n)) ce_fell_ = instant.fell(ce_n) ? now : Time::never();
  if (instant.changed(re_n)) re_fell_ = instant.fell(re_n) ? now : Time::never();
  if (live_) {
    word_ = or_last(read_path_->peek(wp));
    window_.update(word_.value, word_.undefined);
  }
  if (instant.changed(re_n) && launched_) {
    window_.close(now + ac_->tOH, now + ac_->tRHZ);
    launched_ = live_ = false;
  }
  if (instant.changed(ce_n) && instant.before.low(ce_n)) {
    window_.close(now + ac_->tCOH, now + ac_->tCHZ);
    deselected_ = now;
    live_ = false;
  }
  if (instant.fell(we_n) && gives_way_ && !(launched_ && instant.after.low(ce_n))) {
    window_.give_way(now, nets_);
  }
  if (!enables_output(instant)) return;

  if (!launched_ || read_path_->shows_status()) word_ = or_last(read_path_->peek(wp));
  window_.launch(now, lanes_, word_.value, instant.fell(ce_n) ? now : now + ac_->tRLOH,
                 access(instant).at, word_.undefined);
  launched_ = true;
  live_ = read_path_->shows_status();
}

void OutputStage::announce(const Instant& instant, Capture& capture) const {
  const Time now = instant.at;
  if (instant.changed(re_n) && launched_) {
    if (instant.rose(re_n) && instant.before.low(ce_n)) capture.strobe(now);
    capture.close({now + ac_->tOH, "tOH"});
  }
  if (instant.changed(ce_n) && instant.before.low(ce_n)) {
    capture.close({now + ac_->tCOH, "tCOH"});
    capture.deselect();
  }
  if (instant.fell(we_n)) capture.end_burst(now);
  if (enables_output(instant)) {
    capture.launch(now, access(instant),
                   instant.fell(ce_n) ? Bound{now, "CE# low"} : Bound{now + ac_->tRLOH, "tRLOH"});
  }
}

std::optional<TurnOff> OutputStage::turn_off() const {
  const Time float_at = window_.float_at();
  if (float_at == Time::never()) return std::nullopt;
  if (float_at == deselected_ + ac_->tCHZ) return TurnOff{float_at, ac_->tCHZ, "tCHZ", "CE# rose"};
  return TurnOff{float_at, ac_->tRHZ, "tRHZ", "RE# rose"};
}

}  // namespace veriflash::nand
