// The baseline for `veriflash run`: the same controller with no chip on its pins.
//
// A controller that gets no answers does no work, which would be no fair baseline. So one program
// records what the chip shows before each evaluation, and another, whose shell never steps the
// chip, plays that back. The controller, its driver and the harness then do exactly what they did,
// down to the comparison of the data.

#include "hdl/host.hpp"
#include "tape.hpp"

namespace veriflash::bench {
namespace {

/// A word of the tape is what the shell shows and, above that, for how many evaluations.
class Stretches {
 public:
  ~Stretches() {
    if (kRecording) flush();
  }

  void record(std::uint64_t shown) {
    if ((shown & kShownBits) != shown_ || length_ == kLongest) flush();
    shown_ = shown & kShownBits;
    ++length_;
  }

  void play(std::uint64_t& shown) {
    if (length_-- != 0) return;
    const std::uint64_t word = tape_.play();
    shown = word & kShownBits;
    length_ = (word >> kLengthShift) - 1;
  }

 private:
  static constexpr unsigned kLengthShift = 49;
  static constexpr std::uint64_t kShownBits = (std::uint64_t{1} << kLengthShift) - 1;
  static constexpr std::uint64_t kLongest = ~std::uint64_t{0} >> kLengthShift;

  void flush() {
    if (length_ != 0) tape_.record(length_ << kLengthShift | shown_);
    length_ = 0;
  }

  Tape tape_{".sync"};
  std::uint64_t shown_ = 0;
  std::uint64_t length_ = 0;
};

Stretches stretches;

}  // namespace

void real_sync(hdl::Ticks now) asm("__real_" VF_SYNC_SYMBOL);
void taped_sync(hdl::Ticks now) asm("__wrap_" VF_SYNC_SYMBOL);

void taped_sync(hdl::Ticks now) {
  std::uint64_t& shown = *hdl::this_thread->slots.front()->synced.shown;
  if (!kRecording) return stretches.play(shown);
  real_sync(now);
  stretches.record(shown);
}

}  // namespace veriflash::bench
