// A parallel NOR part, as its TOML file describes it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry.hpp"
#include "core/part_file.hpp"

namespace veriflash::nor {

/// The chip's promises about its outputs.
struct Delays {
  Time Taa, Tpa, Tce, Toe, Tdf, Toh, Tbusy, Tflqz, Tfhqv;
};

/// The host's duties.
struct Limits {
  Time Trc, Tsrw, Taso, Taht, Toeh, Toeh_polling, Telfl, Telfh;
  Time Twc, Tas, Tah, Tds, Tdh, Tcs, Tch, Tws, Twh, Twp, Twph, Tcepw, Tcepwh, Toes, Tghwl, Tghel;
  Time Tvcs, Trp1, Trp2, Trh, Trb1, Trb2, Tready2, tDP, tRDP;
  Time Tbal, erase_resume_gap, program_resume_gap, password_unlock;
  Time glitch;  ///< A shorter pulse is no write.
};

struct BusyTimes {
  BusyTime Twhwh1, Twhwh2, chip_erase, buffer_program, acc_word_program, acc_buffer_program;
  BusyTime erase_suspend, program_suspend, protected_erase, protected_program, Tready1;
};

/// Every size is a power of two.
struct Part {
  static constexpr std::uint32_t kMaxBufferBytes = 256;  ///< A count has to fit Q7..Q0.
  static constexpr std::uint32_t kMinSectorBytes = 4096;
  static constexpr std::uint32_t kCfiStart = 0x10;

  std::uint32_t sectors = 0;
  std::uint32_t sector_bytes = 0;
  std::uint32_t page_bytes = 0;
  std::uint32_t buffer_bytes = 0;
  std::uint32_t security_bytes = 0;
  bool wp_guards_highest = false;

  std::uint8_t manufacturer = 0;
  std::array<std::uint16_t, 3> device{};
  std::uint8_t indicator = 0;     ///< Autoselect word 03h, without the factory lock.
  std::vector<std::uint8_t> cfi;  ///< From word address kCfiStart on.

  Delays delays;
  Limits limits;
  BusyTimes busy;

  /// With `low_vcc`, the times in [ac_low_vcc] replace those in [ac].
  static Part read(const PartFile& file, bool low_vcc = false);

  std::uint32_t bytes() const { return sectors * sector_bytes; }
  std::uint32_t sector_of(std::uint32_t address) const { return address / sector_bytes; }
  std::uint32_t sector_bits() const { return ~(sector_bytes - 1); }
  std::uint32_t wp_sector() const { return wp_guards_highest ? sectors - 1 : 0; }
  Geometry geometry() const { return {buffer_bytes, 0, sector_bytes / buffer_bytes, sectors, 16}; }
};

}  // namespace veriflash::nor
