// The non-volatile content: the array and the OTP area as read through the ECC, links and fuses.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "nand_common/array.hpp"
#include "nand_common/otp.hpp"
#include "spinand/ecc.hpp"
#include "spinand/links.hpp"
#include "spinand/page_cache.hpp"
#include "spinand/part.hpp"
#include "spinand/registers.hpp"

namespace veriflash::spinand {

/// A page as the host names it: rows of the array are logical, and may be linked elsewhere.
struct Place {
  std::uint32_t row = 0;
  bool otp = false;
};

/// "row 000041h (block 1, page 1)" or "OTP row 02h"
std::string describe(Place place, const Geometry& geometry);

/// How a page came out.
struct PageReport {
  Ecc::Result ecc;
  bool interrupted = false;
};

/// A recording may begin after the host has set ECC_EN.
enum class EccMode : std::uint8_t { off, on, unknown };

/// A place must exist, and for a program in the OTP area it must be one of the user's rows.
class Cells final : public BackDoor {
 public:
  Cells(const Part& part, Context& context);

  bool exists(Place place) const;
  PageReport read(Place place, bool ecc_enabled, std::span<std::uint8_t> bytes);

  /// Reports what is wrong with programming the cache into `place`.
  void check_program(Place place, const PageCache& cache, EccMode ecc, Time now);
  void check_erase(std::uint32_t block, Time now);
  // Both give false if they fail. If `cut_short`, they are left half done.
  bool program(Place place, Bytes data, bool ecc_enabled, bool cut_short);
  bool erase(std::uint32_t block, bool cut_short);

  Links& links() { return links_; }
  const Links& links() const { return links_; }
  bool otp_locked() const { return otp_.locked(); }
  void lock_otp() { otp_.lock(); }
  SparseArray& fuses() { return fuses_; }

  // The back door, which goes by physical addresses.
  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const override {
    array_.peek(address, bytes);
  }
  void poke(std::uint64_t address, Bytes bytes) override;
  bool is_bad_block(std::uint32_t block) const override { return array_.is_bad(block); }
  void faults_changed() override { array_.faults_changed(); }
  std::vector<Store> stores() override;

 private:
  EccPage locate(Place place);
  EccPage array_page(std::uint32_t row) { return {array_, row, row}; }
  std::vector<std::uint8_t> cells(const EccPage& page) const;
  /// What the cells are given when the host programs `data`.
  std::vector<std::uint8_t> with_parity(Bytes data, bool ecc_enabled) const;
  bool is_bad_block_mark(Bytes data) const;
  void check_parity_area(Place place, const PageCache& cache, Time now);
  /// False, after a finding, if an ECC segment gets a second parity.
  bool check_segments(Place place, const PageCache& cache, Time now);
  void check_zero_to_one(Place place, const PageCache& cache, EccMode ecc, Time now);

  const Part& part_;
  const Geometry& geometry_;
  Context& context_;
  nand_common::Array array_;
  nand_common::Otp otp_;
  Ecc ecc_;
  Links links_;
  SparseArray fuses_{Registers::kCount, Registers::kCount, 0};
};

}  // namespace veriflash::spinand
