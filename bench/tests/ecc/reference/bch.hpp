// The BCH code of Linux's software ECC for NAND, by the textbook: logarithm tables, long division,
// and Peterson's equations. It shares neither constants nor methods with the RTL.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace veriflash::test {

class Bch {
 public:
  static constexpr std::size_t kStepBytes = 512;

  struct PageResult {
    unsigned corrected = 0;  ///< Bits, in all steps.
    unsigned worst = 0;      ///< The most in one step.
    unsigned failed = 0;     ///< A bit for each uncorrectable step.

    bool operator==(const PageResult&) const = default;
  };

  /// A code that corrects `t` bits in a step.
  explicit Bch(unsigned t);

  std::size_t parity_bytes() const { return (parity_bits() + 7) / 8; }
  /// The bits of a step that the code covers: its data, then its parity without the padding.
  std::size_t code_bits() const { return 8 * kStepBytes + parity_bits(); }

  std::vector<std::uint8_t> parity(std::span<const std::uint8_t> step) const;

  // A page is `data_bytes` of data, then its spare area.
  void encode_page(std::span<std::uint8_t> page, std::size_t data_bytes) const;
  /// Corrects data and parity. An uncorrectable step stays as it is.
  PageResult correct_page(std::span<std::uint8_t> page, std::size_t data_bytes) const;
  /// Flips one of a step's `code_bits()`, counted from the top bit of its first byte.
  void flip(std::span<std::uint8_t> page, std::size_t data_bytes, std::size_t step,
            std::size_t bit) const;
  std::size_t parity_column(std::size_t page_bytes, std::size_t data_bytes, std::size_t step) const;

 private:
  std::size_t parity_bits() const { return generator_.size() - 1; }
  std::vector<std::uint8_t> remainder(std::span<const std::uint8_t> step) const;
  std::optional<std::vector<std::size_t>> wrong_bits(std::span<const std::uint8_t> step,
                                                     std::span<const std::uint8_t> parity) const;

  unsigned t_;
  std::vector<unsigned> generator_;  ///< Highest power first.
  std::vector<std::uint8_t> mask_;
};

}  // namespace veriflash::test
