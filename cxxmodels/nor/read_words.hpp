// Tells read capture which words the host of a NOR asks for.
//
// The address may come after the enables, its bits may change one by one, and it may step on before
// the read ends. The chip starts an access at each change, but the host means none of these:
//
//   oe_n   ‾‾\________________________________/‾‾
//   a      =====X== word 0 ====XX== word 1 ==X===
//             ^late            ^skew         ^stepped on
#pragma once

#include <utility>

#include "core/capture.hpp"
#include "nor/output_stage.hpp"

namespace veriflash::nor {

class ReadWords {
 public:
  ReadWords(Capture& capture, Context& context, const Part& part, const OutputStage& stage)
      : capture_(capture),
        traffic_(context.traffic),
        sample_(context.options.sample),
        part_(part),
        stage_(stage) {}

  /// Ends the word that `change` ends. Call it before the output stage sees `change`.
  void leave(const Change& change) {
    if (!change.was.reading || (change.is.reading && !OutputStage::launches(change))) return;
    const Time now = change.at();
    if (!change.is.powered || change.is.in_reset) return capture_.abandon(now);
    if (is_intended(now, change.is.reading)) {
      capture_.strobe(now);
      if (!std::exchange(counted_, false)) traffic_.count_cycles();
    }
    first_ &= now - launched_ < part_.limits.glitch;
    had_data_ |= now >= stage_.valid_from();
    capture_.close({now + part_.delays.Toh, "Toh"});
  }

  /// Begins the word that `change` launches. Call it after the output stage has seen `change`.
  void enter(const Change& change) {
    const Time now = change.at();
    if (!change.is.selected) capture_.deselect();
    if (change.is.strobing || !change.is.powered) capture_.end_burst(now);
    if (change.is.in_reset && change.is.selected && change.pins.after.low(oe_n) &&
        (change.fell(ce_n) || change.fell(oe_n))) {
      traffic_.count_cycles();  // A read that RESET# keeps from happening
    }
    host_runs_ = host_runs_ || shows_activity(change);
    if (!OutputStage::launches(change)) return;
    if (change.read_began()) {
      first_ = true;
      had_data_ = false;
      counted_ = host_runs_;
      if (counted_) traffic_.count_cycles();
    }
    launched_ = now;
    if (!host_runs_) return;
    if (stage_.reading().undefined != kAllLanes) traffic_.obeyed();
    capture_.launch(now, stage_.access(), {now + part_.delays.Toh, "Toh"});
  }

  /// Whether the host has done more than leave its first levels, as it does in reset.
  bool host_runs() const { return host_runs_; }

 private:
  static bool shows_activity(const Change& change) {
    if (change.fell(ce_n) || change.fell(oe_n) || change.fell(we_n)) return true;
    // A host may tie CE# and OE# low, and read by the address alone.
    return change.was.reading && change.is.reading &&
           ((change.moved_bits() != 0 && change.was.address_unknown == 0) ||
            (change.pins.changed_lanes & change.pins.after.bus_driven) != 0);
  }

  bool is_intended(Time end, bool read_goes_on) const {
    const Time length = end - launched_;
    if (!host_runs_ || length < part_.limits.glitch) return false;
    const Time access = stage_.valid_from() - launched_;
    if (read_goes_on) return !first_ || length * 2 >= access;
    if (!had_data_ || length >= access) return true;
    // The last word, or an address that has stepped on? The sample point may tell.
    if (sample_ && sample_->edge == SampleEdge::rise) return true;
    return length * 2 >= (sample_ && sample_->edge == SampleEdge::fall ? sample_->offset : access);
  }

  Capture& capture_;
  Traffic& traffic_;
  const std::optional<SamplePoint> sample_;
  const Part& part_;
  const OutputStage& stage_;

  Time launched_;
  bool first_ = false;     ///< Only skew has come before this word in its read.
  bool had_data_ = false;  ///< A word of this read has been valid.
  bool counted_ = false;   ///< A read's first cycle counts at once, as the run may end in it.
  bool host_runs_ = false;
};

}  // namespace veriflash::nor
