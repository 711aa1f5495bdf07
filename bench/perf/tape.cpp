// The baseline for `veriflash run`: the same controller with no chip on its pins.
//
// A controller that gets no answers does no work, which would be no fair baseline. So one program
// records what the chip shows before each evaluation, into the file $VF_TAPE, and another, whose
// shell never steps the chip, plays that back. The controller, its driver and the harness then do
// exactly what they did, down to the comparison of the data.

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "core/files.hpp"
#include "core/text.hpp"
#include "hdl/host.hpp"

namespace veriflash::bench {
namespace {

/// What the shell shows, and for how many evaluations.
struct Stretch {
  static constexpr unsigned kLongest = (1U << 15) - 1;

  std::uint64_t shown : 49;
  std::uint64_t length : 15;
};

File open_tape(const char* mode) {
  const char* path = std::getenv("VF_TAPE");
  File file(path != nullptr ? std::fopen(path, mode) : nullptr);
  if (!file) fail("VF_TAPE must name the tape");
  return file;
}

#ifdef VF_RECORDING

class Tape {
 public:
  ~Tape() { flush(); }

  void pass(const std::uint64_t& shown) {
    if (shown != stretch_.shown || stretch_.length == Stretch::kLongest) flush();
    stretch_.shown = shown;
    ++stretch_.length;
  }

 private:
  void flush() {
    if (stretch_.length != 0) std::fwrite(&stretch_, sizeof stretch_, 1, file_.get());
    stretch_.length = 0;
  }

  File file_ = open_tape("wb");
  Stretch stretch_{};
};

#else

class Tape {
 public:
  void pass(std::uint64_t& shown) {
    if (left_-- != 0) return;
    if (next_ == count_) {
      count_ = std::fread(buffer_.data(), sizeof(Stretch), buffer_.size(), file_.get());
      next_ = 0;
      if (count_ == 0) fail("the tape is from a shorter run");
    }
    shown = buffer_[next_].shown;
    left_ = buffer_[next_++].length - 1;
  }

 private:
  File file_ = open_tape("rb");
  std::array<Stretch, 4096> buffer_{};
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  unsigned left_ = 0;
};

#endif

}  // namespace

void real_sync(hdl::Ticks now) asm("__real_" VF_SYNC_SYMBOL);
void taped_sync(hdl::Ticks now) asm("__wrap_" VF_SYNC_SYMBOL);

void taped_sync([[maybe_unused]] hdl::Ticks now) {
  static Tape tape;
#ifdef VF_RECORDING
  real_sync(now);
#endif
  tape.pass(*hdl::slots.front()->shown);
}

}  // namespace veriflash::bench
