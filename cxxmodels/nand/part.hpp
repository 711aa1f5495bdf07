// A parallel NAND's part file, read and checked.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry.hpp"
#include "core/options.hpp"
#include "core/part_file.hpp"
#include "nand/ac_table.hpp"
#include "nand_common/identity.hpp"
#include "nand_common/otp.hpp"

namespace veriflash::nand {

constexpr unsigned kMaxPlanes = 2;
constexpr unsigned kMaxDies = 4;
constexpr unsigned kColumnCycles = 2;

struct BusyTimes {
  BusyTime tR, tRCBSY, tPROG, tCBSY, tERASE, tFEAT, tOBSY, tPBSY, power_up;
  BusyTime tRST_idle, tRST_read, tRST_program, tRST_erase;
  BusyTime power_up_to_busy;         ///< How long R/B# may stay high after power-on.
  BusyTime tDBSY, tERASE_two_plane;  ///< With two planes.
  BusyTime tPROG_RAND, tCBSY_RAND;   ///< With a randomizer.
};

/// What only some parts have.
struct FeatureSet {
  bool block_protection = false;  ///< The PT pin, feature A0h and command 7Ah.
  bool power_on_read = false;
  bool timing_mode = false;         ///< Feature 01h.
  bool drive_strength = false;      ///< Feature 80h.
  unsigned special_read_modes = 0;  ///< Feature 89h.
  bool randomizer = false;          ///< Feature B0h.
  unsigned unscrambled_spare_bytes = 0;
};

/// A row is block x pages_per_block + page. The lowest block bit is the plane, the highest the die.
struct Part {
  std::vector<std::uint8_t> id;
  Geometry geometry;
  unsigned planes = 1;
  unsigned row_cycles = 2;
  unsigned programs_per_page = 1;
  FeatureSet features;
  nand_common::OtpLayout otp;
  AcTable ac;
  BusyTimes busy;
  nand_common::ParameterPage parameter_page{};

  unsigned word_bytes() const { return geometry.bus_bits / 8; }
  /// Columns count words.
  std::uint32_t columns() const { return geometry.raw_page_bytes() / word_bytes(); }
  std::uint32_t rows() const { return static_cast<std::uint32_t>(geometry.pages()); }
  unsigned dies() const { return geometry.dies; }
  std::uint32_t rows_per_die() const { return rows() / dies(); }
  std::uint32_t block_of(std::uint32_t row) const { return row / geometry.pages_per_block; }
  std::uint32_t page_of(std::uint32_t row) const { return row % geometry.pages_per_block; }
  unsigned plane_of(std::uint32_t row) const { return block_of(row) % planes; }
  unsigned die_of(std::uint32_t row) const { return row / rows_per_die(); }
};

Part read_part(const PartFile& file);

/// The limits and output windows that the `timing` option selects; all zero for `off`.
AcTable effective_ac(const Part& part, const Options& options);

}  // namespace veriflash::nand
