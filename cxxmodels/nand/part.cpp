#include "nand/part.hpp"

#include <bit>
#include <string>

#include "nand_common/array.hpp"

namespace veriflash::nand {
namespace {

void read_organization(const PartFile& file, Part& part) {
  Geometry& geometry = part.geometry;
  geometry = nand_common::read_geometry(file);
  geometry.bus_bits = file.number("geometry.bus_bits", 8, 16);
  part.planes = file.number("geometry.planes", 1, kMaxPlanes);
  geometry.dies = file.number("geometry.dies", 1, kMaxDies);
  part.programs_per_page = file.number("geometry.programs_per_page", 1, 254);
  if (geometry.bus_bits % 8 != 0) file.refuse({"geometry.bus_bits"}, "it must be 8 or 16");
  if (geometry.spare_bytes % part.word_bytes() != 0) {
    file.refuse({"geometry.spare_bytes", "geometry.bus_bits"},
                "the spare area must be a whole number of words");
  }
  if (geometry.blocks % (geometry.dies * part.planes) != 0) {
    file.refuse({"geometry.blocks", "geometry.dies", "geometry.planes"},
                "every plane of every die must have the same number of blocks");
  }
  if (geometry.dies > 1 && !std::has_single_bit(geometry.blocks / geometry.dies)) {
    file.refuse({"geometry.blocks", "geometry.dies"},
                "the blocks of one die must be a power of two, since address bits select the die");
  }
  part.row_cycles = std::max(2U, (static_cast<unsigned>(std::bit_width(part.rows() - 1)) + 7) / 8);
}

FeatureSet read_features(const PartFile& file, const Geometry& geometry) {
  const auto count = [&file](const std::string& key, std::uint32_t max) {
    return file.has(key) ? file.number(key, 0, max) : 0;
  };
  FeatureSet features;
  features.block_protection = file.flag("features.block_protection");
  features.power_on_read = file.flag("features.power_on_read");
  features.timing_mode = file.flag("features.timing_mode");
  features.drive_strength = file.flag("features.drive_strength");
  features.special_read_modes = count("features.special_read_modes", 255);
  features.randomizer = file.flag("features.randomizer");
  features.unscrambled_spare_bytes = count("features.unscrambled_spare_bytes", 4096);
  if (features.unscrambled_spare_bytes > geometry.spare_bytes) {
    file.refuse({"features.unscrambled_spare_bytes", "geometry.spare_bytes"},
                "unscrambled_spare_bytes is more than spare_bytes");
  }
  return features;
}

BusyTimes read_busy_times(const PartFile& file, const Part& part) {
  const auto time = [&file](const std::string& symbol) { return file.busy("busy." + symbol); };
  // A derived part may switch a feature off and still inherit its times.
  const auto time_if = [&](bool needed, const std::string& symbol, BusyTime otherwise = {}) {
    return needed || file.has("busy." + symbol + ".max") ? time(symbol) : otherwise;
  };
  BusyTimes busy;
  busy.tR = time("tR");
  busy.tRCBSY = time("tRCBSY");
  busy.tPROG = time("tPROG");
  busy.tCBSY = time("tCBSY");
  busy.tERASE = time("tERASE");
  busy.tFEAT = time("tFEAT");
  busy.tOBSY = time("tOBSY");
  busy.tPBSY = time("tPBSY");
  busy.power_up = time("power_up");
  busy.power_up_to_busy = time_if(false, "power_up_to_busy");
  busy.tRST_idle = time("tRST_idle");
  busy.tRST_read = time("tRST_read");
  busy.tRST_program = time("tRST_program");
  busy.tRST_erase = time("tRST_erase");
  busy.tDBSY = time_if(part.planes > 1, "tDBSY");
  busy.tERASE_two_plane = time_if(false, "tERASE_two_plane", busy.tERASE);
  busy.tPROG_RAND = time_if(part.features.randomizer, "tPROG_RAND");
  busy.tCBSY_RAND = time_if(part.features.randomizer, "tCBSY_RAND");
  return busy;
}

}  // namespace

Part read_part(const PartFile& file) {
  Part part;
  part.id = file.bytes("id", 2, 8);
  read_organization(file, part);
  part.features = read_features(file, part.geometry);
  part.otp = nand_common::read_otp_layout(file);
  if (part.otp.last_row >= part.rows_per_die()) {
    file.refuse({"otp.last_row", "geometry.blocks", "geometry.pages_per_block"},
                "the last OTP row lies beyond the first die's rows");
  }
  for (const AcParameter& parameter : kAcParameters) {
    part.ac.*parameter.field = file.time("ac." + std::string(parameter.symbol));
  }
  part.busy = read_busy_times(file, part);
  part.parameter_page =
      nand_common::parameter_page(file, {.geometry = part.geometry,
                                         .manufacturer_id = part.id[0],
                                         .planes = part.planes,
                                         .column_cycles = kColumnCycles,
                                         .row_cycles = part.row_cycles,
                                         .programs_per_page = part.programs_per_page,
                                         .tPROG = part.busy.tPROG.maximum,
                                         .tERASE = part.busy.tERASE.maximum,
                                         .tR = part.busy.tR.maximum,
                                         .tCCS = part.ac.tCCS});
  return part;
}

AcTable effective_ac(const Part& part, const Options& options) {
  if (options.timing == TimingMode::off) return {};
  return options.timing == TimingMode::onfi ? onfi_mode(options.onfi_mode, part.ac.tCCS) : part.ac;
}

}  // namespace veriflash::nand
