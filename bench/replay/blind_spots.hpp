// The rules that a wave cannot be held against, for lack of a pin.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "replay/wiring.hpp"

namespace veriflash::replay {

struct BlindSpot {
  std::string lacking;             ///< "rb_n"
  std::vector<std::size_t> rules;  ///< Indices into `Family::rules`.
};

/// `lanes` is the width of the part's bus.
std::vector<BlindSpot> blind_spots(const Wiring& wiring, unsigned lanes);
/// The rules that rest on all that was written before, which a wave with a gap does not show.
BlindSpot blind_spot_after_gap(const Family& family);

}  // namespace veriflash::replay
