// What a read gives: the array, status, IDs, the CFI table or protection bits.
#pragma once

#include "nor/engine.hpp"
#include "nor/protection.hpp"
#include "nor/sequence.hpp"

namespace veriflash::nor {

class ReadPath {
 public:
  ReadPath(Checker& checker, const Part& part, Journal& journal, Cells& cells,
           const Protection& protection, const Engine& engine, Sequence& sequence)
      : checker_(checker),
        part_(part),
        journal_(journal),
        cells_(cells),
        protection_(protection),
        engine_(engine),
        sequence_(sequence) {}

  Mode mode() const { return mode_; }
  void set_mode(Mode mode) { mode_ = mode; }
  bool asleep() const { return mode_ == Mode::asleep; }
  /// Whether an address that has been on the pins for Taa has its whole page ready.
  bool pages() const { return mode_ == Mode::array && !engine_.busy(); }

  /// `identify` is A9 at Vhv.
  Reading read(std::uint32_t address, bool byte_mode, bool identify, Time now) const {
    if (!pages() || engine_.suspended() || engine_.hung() || protection_.security_mapped() ||
        identify) [[unlikely]] {
      return read_special(address, byte_mode, identify, now);
    }
    return {lanes_of(cells_.word(address), address, byte_mode)};
  }
  /// The host has held a read for long enough to take its data.
  void finish_read(Source source, std::uint32_t address, bool byte_mode, Time start, Time end) {
    sequence_.set_dropping(false);
    if (source == Source::array || source == Source::security_sector) {
      cells_.check_read(source == Source::security_sector, address, byte_mode ? 1 : 2, end);
    }
    if (source != Source::array || journal_.wanted())
      check_and_log(source, address, byte_mode, start, end);
  }

 private:
  static std::uint16_t lanes_of(std::uint16_t word, std::uint32_t address, bool byte_mode) {
    return byte_mode ? (word >> (address & 1) * 8) & kLowLanes : word;
  }
  Reading read_special(std::uint32_t address, bool byte_mode, bool identify, Time now) const;
  Reading read_autoselect(std::uint32_t address) const;
  Reading read_cfi(std::uint32_t address) const;
  Reading read_set(std::uint32_t address, bool byte_mode, Time now) const;
  void check_and_log(Source source, std::uint32_t address, bool byte_mode, Time start, Time end);

  Checker& checker_;
  const Part& part_;
  Journal& journal_;
  Cells& cells_;
  const Protection& protection_;
  const Engine& engine_;
  Sequence& sequence_;
  Mode mode_ = Mode::array;
};

}  // namespace veriflash::nor
