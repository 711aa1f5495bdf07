// vf_onfi_ctrl and a chip on one simulated board, and what its firmware knows about that board.
#pragma once

#include <memory>

#include "drivers/onfi/nand.hpp"
#include "harness/rig.hpp"
#include "nand/part.hpp"

namespace veriflash::bench {

/// The controller for a bus of 8 or 16 bits. `protection` is the level of the chip's PT pin.
std::unique_ptr<Design> make_onfi_design(unsigned bus_bits, const RigOptions& options,
                                         bool protection = false);

class OnfiBoard : public Rig {
 public:
  explicit OnfiBoard(const RigOptions& options, bool protection = false);
  OnfiBoard(std::unique_ptr<Design> design, const RigOptions& options);

  const nand::Part& part() const { return part_; }
  /// The AC table that the chip's `timing` option puts in force; the datasheet's under `off`.
  nand::AcTable ac() const;
  /// That table, the board delay with the capture's setup and hold, and timeouts that allow for
  /// `busy_scale`.
  onfi::Config driver_config() const;

 private:
  nand::Part part_;
};

}  // namespace veriflash::bench
