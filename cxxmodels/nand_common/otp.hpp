// The one-time-programmable pages, and their lock.
#pragma once

#include <cstdint>
#include <vector>

#include "core/model.hpp"
#include "nand_common/pages.hpp"

namespace veriflash::nand_common {

/// The `[otp]` keys of a part file.
struct OtpLayout {
  std::uint32_t first_row = 0;
  std::uint32_t last_row = 0;
  std::uint32_t programs_per_page = 0;

  bool holds(std::uint64_t row) const { return first_row <= row && row <= last_row; }
};

OtpLayout read_otp_layout(const PartFile& file);

/// Pages go by their row address, which the layout must hold. They never fail and never flip.
class Otp : public Pages {
 public:
  Otp(const Context& context, const OtpLayout& layout);

  void program(std::uint64_t row, Bytes data);
  void interrupt_program(std::uint64_t row, Bytes data);

  bool locked() const { return lock_.get(0) != 0; }
  void lock() { lock_.set(0, 1); }

  /// "otp", "otp-history" and "otp-lock".
  std::vector<Store> stores();

 private:
  Random coin(std::uint64_t row) const;

  std::uint64_t seed_;
  SparseArray lock_{1, 1, 0};
};

}  // namespace veriflash::nand_common
