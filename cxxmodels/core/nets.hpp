// What a simulator's nets can carry. It decides how much of its host an inout shell sees.
#pragma once

namespace veriflash {

enum class Nets {
  /// X, Z and drive strengths. The shell drives invalid data weakly, so the host shows through it.
  strengths,
  /// X and Z. While the chip drives X, the host is hidden.
  four_state,
  /// Two drivers give the OR of their values, and a floating net reads as low.
  two_state
};

}  // namespace veriflash
