// The array and the OTP area, behind the randomizer, and the rules of programming them.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "nand/features.hpp"
#include "nand/part.hpp"
#include "nand_common/array.hpp"
#include "nand_common/otp.hpp"

namespace veriflash::nand {

/// One plane's share of an operation.
struct Target {
  std::uint32_t row = 0;
  std::vector<std::uint8_t> data;  ///< For a program, the whole page.
  std::uint64_t length = 0;        ///< The bytes that the host loaded or may read.
};

/// Rows go to the OTP area while the features say so; no feature can change during an operation.
class Cells {
 public:
  Cells(Context& context, const Part& part, const Features& features);

  // These report what is wrong with an operation that is about to start. False means out of range.
  bool check_column(std::uint32_t column, Time now) const;
  bool check_otp_row(std::uint32_t row, Time now) const;
  void check_read(std::uint32_t row, Time now) const;
  /// `running` is the cache program that the die has not finished yet.
  void check_program(std::span<const Target> targets, std::span<const Target> running,
                     Time now) const;
  void check_erase(std::uint32_t row, Time now) const;

  void read(std::uint32_t row, std::span<std::uint8_t> bytes) const;
  // False if it fails.
  bool program(const Target& target);
  bool erase(std::uint32_t row) { return array_.erase(part_.block_of(row)); }
  void interrupt_program(const Target& target);
  void interrupt_erase(std::uint32_t row) { array_.interrupt_erase(part_.block_of(row)); }

  void poke(std::uint64_t address, nand_common::Bytes bytes);
  /// "block 5 page 3" or "OTP page 2"
  std::string place(std::uint32_t row) const;

  nand_common::Array& array() { return array_; }
  const nand_common::Array& array() const { return array_; }
  nand_common::Otp& otp() { return otp_; }

 private:
  const nand_common::Pages& pages() const;
  /// The spare bytes that the randomizer now leaves alone.
  std::uint32_t plain_spare_bytes() const;
  bool touches_scrambled_area(const Target& target) const;
  bool scrambled_otherwise(std::uint32_t row) const;
  void note_scrambling(const Target& target);
  void check_page(const Target& target, std::span<const Target> running, Time now) const;
  void check_data(std::span<const Target> targets, std::span<const Target> running, Time now) const;
  void check_program_count(const Target& target, std::span<const Target> running, Time now) const;
  void check_page_order(std::uint32_t row, std::span<const Target> running, Time now) const;

  Context& context_;
  const Part& part_;
  const Features& features_;
  nand_common::Array array_;
  nand_common::Otp otp_;
};

}  // namespace veriflash::nand
