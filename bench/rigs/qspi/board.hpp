// vf_qspi_ctrl wired to a serial NAND chip.
#pragma once

#include <cstdint>
#include <string>

#include "core/options.hpp"
#include "core/part_file.hpp"
#include "drivers/qspi/spinand.hpp"
#include "harness/rig.hpp"

namespace veriflash::bench {

class QspiBoard : public Rig {
 public:
  struct PinLevels {
    bool cs_n = true;
    bool sclk = false;
    std::uint8_t sio = 0;
    std::uint8_t host_oe = 0;

    bool operator==(const PinLevels&) const = default;
  };

  /// Without `clk90` the capture has half-clock steps only.
  explicit QspiBoard(const RigOptions& options, bool clk90 = true);

  void set_probing(bool on) override;
  std::uint64_t probed_words() const override;

  PinLevels pins() const;
  const PartFile& part() const;

  /// What firmware for this board would be told: the part's AC table, the longest board delay, and
  /// the setup and hold times of the capture.
  qspi::SpiNandConfig driver_config() const;
};

/// Throws unless `status` is ok. `what` names the operation.
void require_ok(qspi::Status status, const std::string& what);

/// Writes the protection register with WP# changing on either side, and changes the SPI mode
/// between frames. Only these reach tWPS, tWPH, tSHCH and tCHSL. Everything is put back after.
void exercise_resting_levels(qspi::Controller& controller);

}  // namespace veriflash::bench
