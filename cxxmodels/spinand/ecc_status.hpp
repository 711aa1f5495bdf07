// What the chip tells of its ECC: the ECC_S bits, the counts of 7Ch and the rows of A9h.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "spinand/ecc.hpp"

namespace veriflash::spinand {

/// A run is the pages from one page read (13h) to the next.
class EccStatus {
 public:
  struct WarningRows {
    std::uint32_t first;
    std::uint32_t last;
  };

  /// A page has reached the host. In a continuous read, ECC_S covers the whole run.
  void add(std::uint32_t row, unsigned errors, unsigned threshold, bool continuous) {
    const auto reached = [&](unsigned count) {
      return count == kUncorrectable || (threshold != 0 && count >= threshold);
    };
    current_ = errors;
    worst_ = std::max(worst_, errors);
    if (reached(errors)) warning_rows_ = {warning_rows_ ? warning_rows_->first : row, row};

    const unsigned shown = continuous ? worst_ : current_;
    if (shown == kUncorrectable) {
      bits_ = 0b10;
    } else if (shown == 0) {
      bits_ = 0b00;
    } else {
      bits_ = reached(shown) ? 0b11 : 0b01;
    }
  }

  /// ECC_S1 and ECC_S0 (Table 15).
  unsigned bits() const { return bits_; }
  /// The answer to 7Ch (Table 13).
  std::uint8_t counts() const { return static_cast<std::uint8_t>(worst_ << 4 | current_); }
  const std::optional<WarningRows>& warning_rows() const { return warning_rows_; }

 private:
  unsigned bits_ = 0;
  unsigned current_ = 0;
  unsigned worst_ = 0;
  std::optional<WarningRows> warning_rows_;
};

}  // namespace veriflash::spinand
