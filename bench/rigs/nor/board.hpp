// vf_nor_ctrl on a rig, with a master on its window and its driver.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "drivers/nor/flash.hpp"
#include "harness/rig.hpp"
#include "nor/part.hpp"
#include "rigs/nor/window_master.hpp"

namespace veriflash::bench {

/// What the controller puts on the chip's pins.
struct NorPins {
  bool ce_n = true, oe_n = true, we_n = true, reset_n = true;
  std::uint32_t a = 0;
  std::uint16_t dq = 0, dq_driven = 0;

  bool operator==(const NorPins&) const = default;
};

class NorBoard : public Rig {
 public:
  explicit NorBoard(const RigOptions& options);
  ~NorBoard() override;

  WindowMaster& master() { return master_; }
  nor_driver::Window& reader() { return reader_; }
  /// Not yet opened.
  nor_driver::Flash& flash() { return flash_; }
  NorPins pins() const;
  /// Ties the controller's RY/BY# input high, as on a board that does not have the line.
  void cut_ready_line();

  /// The chip as its options make it, and the same as a table for the driver.
  nor::Part part() const;
  nor_driver::AcTable ac_table() const;
  /// Opens the driver with that table, or throws.
  void open_flash();

  /// Waits for the bursts that the master has been given, and returns their beats.
  std::vector<Beat> finish_bursts();

 private:
  /// Reads in the longest bursts that AXI has.
  class BurstReader final : public nor_driver::Window {
   public:
    explicit BurstReader(NorBoard& board) : board_(board) {}
    void read(std::uint32_t address, std::span<std::uint8_t> bytes) override;

   private:
    NorBoard& board_;
  };

  WindowMaster master_;
  BurstReader reader_{*this};
  nor_driver::Flash flash_{*this, reader_};
};

/// Throws unless the outcome is good. `what` names the operation.
void require_ok(const nor_driver::Outcome& outcome, std::string_view what);

}  // namespace veriflash::bench
