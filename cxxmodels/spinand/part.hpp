// The numbers of one SPI NAND part.
#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry.hpp"
#include "core/part_file.hpp"
#include "nand_common/identity.hpp"
#include "nand_common/otp.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {

/// The least that a timing rule allows.
struct Limit {
  Rule rule;
  Time time;
};

struct OutputTimes {
  Time tV, tHO, tDIS, tHZ, tLZ;
};

struct BusyTimes {
  BusyTime tRD, tRD_OTP, tRCBSY, tPROG, tERS;
  BusyTime tRST_idle, tRST_read, tRST_program, tRST_erase;
};

/// A segment is a piece of the main area and an equal share of the spare area.
struct EccLayout {
  std::uint32_t bits = 0;  ///< What it corrects in one segment.
  std::uint32_t segments = 0;
  std::uint32_t main_bytes = 0;
  std::uint32_t spare_bytes = 0;
  std::uint32_t unprotected_bytes = 0;  ///< At the start of the share.
  std::uint32_t parity_bytes = 0;       ///< At its end.
};

struct Part {
  std::vector<std::uint8_t> id;
  Geometry geometry;
  unsigned programs_per_page = 0;
  unsigned links = 0;
  EccLayout ecc;
  nand_common::OtpLayout otp;
  Time fC, fC_continuous_read, fC_nor_read;  ///< As periods.
  std::vector<Limit> limits;
  OutputTimes output;
  BusyTimes busy;
  nand_common::ParameterPage parameter_page{};
};

/// Reads every key, and refuses an impossible value.
Part read_part(const PartFile& file);

}  // namespace veriflash::spinand
