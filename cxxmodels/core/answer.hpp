// `Outputs` in two machine words, as they travel from a model to a simulator.
#pragma once

#include <cstdint>

#include "veriflash/pins.hpp"

namespace veriflash {

struct Answer {
  /// Ready, and nothing driven.
  static constexpr std::uint64_t kIdle = std::uint64_t{1} << 48;

  std::uint64_t pins = kIdle;  ///< {ready, invalid[15:0], driven[15:0], bus[15:0]}
  Time next = Time::never();

  static Answer of(const Outputs& out) {
    return {out.bus | std::uint64_t{out.driven} << 16 | std::uint64_t{out.invalid} << 32 |
                std::uint64_t{out.ready} << 48,
            out.next};
  }
  std::uint16_t driven() const { return field(1); }
  Outputs outputs() const { return {field(0), driven(), field(2), field(3) != 0, next}; }

 private:
  std::uint16_t field(unsigned index) const {
    return static_cast<std::uint16_t>(pins >> 16 * index);
  }
};

}  // namespace veriflash
