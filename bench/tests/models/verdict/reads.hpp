// A legal read of each family as a list of pin changes, with the windows that its datasheet gives.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "support/probe.hpp"

namespace veriflash::test {

struct Read {
  struct Step {
    Time at;
    Pins pins;
  };
  struct Word {
    Time fall;
    Time rise;
    Time from;
    Time until;
    std::uint16_t value = 0;
  };

  std::string part;
  std::uint16_t lanes = 0;
  std::string from_row;
  std::string until_row;  ///< Of the first word.
  unsigned cycles = 0;
  std::vector<Step> steps;
  std::vector<Word> words;

  // For building one.
  Pins pins;
  Time now;
  void hold(Time time);
};

/// The first three bytes of the ID, with RE# low and then high for these times.
Read nand_read(Time low = 30_ns, Time high = 30_ns);
/// One or two bytes of the ID, bit by bit.
Read spinand_read(Time half_period = 10_ns, int mode = 0, int bytes = 1);
/// Three reads of `length` each, with the chip deselected between them.
Read nor_read(Time length = 130_ns);
/// Three words of one page in one read.
Read nor_page_read(Time first = 130_ns, Time others = 40_ns);
/// The four above as they come, and a NAND read with EDO.
std::vector<Read> all_reads();

/// Plays a read. `at_time` is called at each of `times`, before that instant's pins or after them.
void play(Probe& chip, const Read& read, std::vector<Time> times,
          const std::function<void()>& at_time, bool before_pins = true);
/// A chip whose run is over: it has had `read`, and `sample()` at each of `samples`.
std::unique_ptr<Probe> after(const Read& read, const std::string& options,
                             const std::vector<Time>& samples = {}, bool before_pins = true);

/// "sample=rise+5000ps"
std::string sample_option(const std::string& edge, Time offset);

}  // namespace veriflash::test
