#include "spinand/part.hpp"

#include <algorithm>
#include <string>

#include "nand_common/array.hpp"

namespace veriflash::spinand {
namespace {

void read_organization(const PartFile& file, Part& part) {
  Geometry& geometry = part.geometry;
  geometry = nand_common::read_geometry(file);
  geometry.bus_bits = 4;
  if (geometry.pages() > 1U << 24) {
    file.refuse({"geometry.blocks", "geometry.pages_per_block"},
                "a row address has 24 bits, which cannot name that many pages");
  }
  part.programs_per_page = file.number("geometry.programs_per_page", 1, 254);
  part.links = file.number("features.bad_block_links", 0, 1024);
  if (part.links > 0 && geometry.blocks > 1U << 14) {
    file.refuse({"geometry.blocks", "features.bad_block_links"},
                "a link has 14 bits for a block, which cannot name that many");
  }
  part.otp = nand_common::read_otp_layout(file);
  if (part.otp.first_row < 2) {
    file.refuse({"otp.first_row"}, "rows 0 and 1 hold the unique ID and the parameter page");
  }
  if (part.otp.last_row >= geometry.pages()) {
    file.refuse({"otp.last_row", "geometry.blocks", "geometry.pages_per_block"},
                "the last OTP row lies beyond the chip's rows");
  }
}

EccLayout read_ecc(const PartFile& file, const Geometry& geometry) {
  EccLayout ecc;
  ecc.bits = file.number("ecc.bits", 1, 14);  // 7Ch has four bits for it, and 15 means too many.
  ecc.main_bytes = file.number("ecc.segment_bytes", 256, 2048);
  ecc.segments = geometry.page_bytes / ecc.main_bytes;
  if (geometry.page_bytes % ecc.main_bytes != 0 || ecc.segments > 16) {
    file.refuse({"ecc.segment_bytes", "geometry.page_bytes"},
                "a page must be from 1 to 16 whole ECC segments");
  }
  if (geometry.spare_bytes % ecc.segments != 0) {
    file.refuse({"geometry.spare_bytes", "ecc.segment_bytes", "geometry.page_bytes"},
                "every ECC segment must have an equal share of the spare area");
  }
  ecc.spare_bytes = geometry.spare_bytes / ecc.segments;
  // The bad-block mark must stay outside the ECC.
  ecc.unprotected_bytes = file.number("ecc.unprotected_spare_bytes", 1, 4096);
  ecc.parity_bytes = file.number("ecc.parity_spare_bytes", 0, 4096);
  if (ecc.unprotected_bytes + ecc.parity_bytes > ecc.spare_bytes) {
    file.refuse({"ecc.unprotected_spare_bytes", "ecc.parity_spare_bytes", "geometry.spare_bytes",
                 "ecc.segment_bytes", "geometry.page_bytes"},
                "the unprotected and the parity bytes do not fit in one segment's spare area");
  }
  return ecc;
}

void read_limits(const PartFile& file, Part& part) {
  using enum Rule;
  // A timing rule's limit is the key of its name, but tRST is a busy time.
  for (std::size_t index = 0; index < static_cast<std::size_t>(count); ++index) {
    const auto rule = static_cast<Rule>(index);
    if (rules()[index].kind == RuleKind::protocol || rule == tRST) continue;
    const std::string key = "ac." + std::string(rules()[index].name);
    const Time time = file.time(key);
    // SCLK takes the levels from before its own instant, which only a setup time above 0 justifies.
    const bool setup =
        rule == tSLCH || rule == tSHCH || rule == tSUDAT || rule == tHD || rule == tHC;
    if (setup && time == Time{}) file.refuse({key}, "a setup time must be 1ps or more");
    part.limits.push_back({rule, time});
  }
  part.limits.push_back({tRST, part.busy.tRST_read.maximum});
  part.fC = file.time("ac.fC");
  // A derived part that only lowers fC lowers it for every command.
  part.fC_continuous_read = std::max(part.fC, file.time("ac.fC_continuous_read"));
  part.fC_nor_read = std::max(part.fC, file.time("ac.fC_nor_read"));
}

OutputTimes read_output_times(const PartFile& file) {
  const Time tHO = file.time("ac.tHO");
  const auto after_hold = [&](const std::string& key) {
    const Time time = file.time(key);
    if (time < tHO) file.refuse({key, "ac.tHO"}, "tHO must not be longer than " + key.substr(3));
    return time;
  };
  return {after_hold("ac.tV"), tHO, after_hold("ac.tDIS"), after_hold("ac.tHZ"),
          file.time("ac.tLZ")};
}

BusyTimes read_busy_times(const PartFile& file) {
  const auto time = [&file](const std::string& symbol) { return file.busy("busy." + symbol); };
  return {.tRD = time("tRD"),
          .tRD_OTP = time("tRD_OTP"),
          .tRCBSY = time("tRCBSY"),
          .tPROG = time("tPROG"),
          .tERS = time("tERS"),
          .tRST_idle = time("tRST_idle"),
          .tRST_read = time("tRST_read"),
          .tRST_program = time("tRST_program"),
          .tRST_erase = time("tRST_erase")};
}

}  // namespace

Part read_part(const PartFile& file) {
  Part part;
  part.id = file.bytes("id", 2, 8);
  read_organization(file, part);
  part.ecc = read_ecc(file, part.geometry);
  part.busy = read_busy_times(file);
  read_limits(file, part);
  part.output = read_output_times(file);
  nand_common::ParameterFacts facts;
  facts.geometry = part.geometry;
  facts.manufacturer_id = part.id[0];
  facts.programs_per_page = part.programs_per_page;
  facts.tPROG = part.busy.tPROG.maximum;
  facts.tERASE = part.busy.tERS.maximum;
  facts.tR = part.busy.tRD.maximum;
  part.parameter_page = nand_common::parameter_page(file, facts);
  return part;
}

}  // namespace veriflash::spinand
