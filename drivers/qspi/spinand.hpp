// The driver of a serial NAND chip with on-die ECC. It learns the chip from its parameter page.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "drivers/parameter_page.hpp"
#include "drivers/qspi/busy_timer.hpp"
#include "drivers/qspi/calibration.hpp"
#include "drivers/qspi/commands.hpp"
#include "drivers/qspi/controller.hpp"

namespace veriflash::qspi {

struct SpiNandConfig {
  AcTable ac;
  unsigned lanes = 4;  // That the board connects: 1, 2 or 4.
  bool mode3 = false;
  // How many capture delays in a row must read right. More than 1 trades speed for margin.
  unsigned capture_points = 1;
  bool continuous_read = true;  // Where chip and SCLK allow it.
  // A timeout must mean a dead chip, so it comes only after so many times the chip's own maximum.
  unsigned patience = 2;
};

struct ReadResult {
  Status status = Status::ok;
  unsigned corrected = 0;        // The most bits that ECC corrected in one segment.
  std::uint32_t failed_row = 0;  // The first uncorrectable page. The rest is read all the same.
};

struct BlockCheck {
  Status status = Status::ok;
  bool bad = false;
};

// A row is block x pages per block + page. After Status::timeout the chip has been reset; after
// Status::power_lost, call init() again.
class SpiNand {
 public:
  explicit SpiNand(Port& port, const SpiNandConfig& config = {})
      : controller_(port), config_(config) {}

  // Waits out the power-up time, then identifies, calibrates and unlocks the chip, and turns on its
  // ECC and, with four lanes, QE.
  Status init();

  // The main areas of the pages from `row` on, by the fastest means. The last may be partial.
  ReadResult read(std::uint32_t row, std::span<std::uint8_t> data);
  // Part of one page. The spare area follows the main area.
  ReadResult read_page(std::uint32_t row, std::uint32_t column, std::span<std::uint8_t> data);
  // The rest of the page stays as it is. Each ECC segment may be written once between erases.
  Status program_page(std::uint32_t row, std::uint32_t column, std::span<const std::uint8_t> data);
  Status erase(std::uint32_t block);

  // Ask before the first erase of a block, which would destroy the maker's mark.
  BlockCheck check_block(std::uint32_t block);
  Status mark_bad(std::uint32_t block);

  // These are known after init().
  const std::array<std::uint8_t, 3>& id() const { return id_; }
  const ParameterPage& parameters() const { return parameters_; }
  const CaptureWindow& capture_window() const { return capture_window_; }
  bool reads_continuously() const;

  Controller& controller() { return controller_; }

 private:
  Status wake();
  Status identify();
  Status unlock();
  Status reset_chip();
  Status wait_ready();

  Byte start_and_wait(const Op& op, BusyTimer& busy, std::uint8_t fail_bit = 0);
  Status change_array(const Op& op, BusyTimer& busy, std::uint8_t fail_bit, Status failure);
  Status load_and_program(std::uint32_t row, std::uint32_t column,
                          std::span<const std::uint8_t> data);
  Status set_mode(std::uint8_t mode);
  Status confirm(Status status);

  Status read_one(std::uint32_t row, std::uint32_t column, std::span<std::uint8_t> data,
                  ReadResult& result);
  Status read_cached(std::uint32_t row, std::span<std::uint8_t> data, ReadResult& result);
  Status read_continuous(std::uint32_t row, std::span<std::uint8_t> data, ReadResult& result);
  Status note_ecc(std::uint8_t status, std::uint32_t row, ReadResult& result, bool of_run = false);
  ReadResult conclude(Status status, ReadResult result);

  Op read_op(std::uint32_t column) const {
    return op::read_from_cache(column, config_.lanes, nor_like_);
  }
  bool within_page(std::uint32_t row, std::uint32_t column, std::size_t bytes) const;
  std::uint32_t rows() const { return parameters_.blocks() * parameters_.pages_per_block; }
  bool is_macronix() const { return id_[0] == 0xC2; }

  Controller controller_;
  SpiNandConfig config_;
  std::array<std::uint8_t, 3> id_{};
  ParameterPage parameters_;
  CaptureWindow capture_window_;
  bool nor_like_ = false;
  std::optional<std::uint8_t> configuration_;  // What the chip's registers should hold.
  std::uint8_t protection_ = 0;
  BusyTimer read_, cache_read_, program_, erase_;
};

}  // namespace veriflash::qspi
