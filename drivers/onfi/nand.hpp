// One ONFI chip: finding out what it is, and its commands on a single page or feature.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "drivers/onfi/bus.hpp"
#include "drivers/parameter_page.hpp"

namespace veriflash::onfi {

/// Whether whole pages go through the BCH engine. Where they do not, spare areas are left alone.
enum class Ecc { required, if_possible, off };

struct Config {
  unsigned chip = 0;
  /// The datasheet's AC table. Without it the driver goes no faster than kSafeMode.
  std::optional<AcTable> ac;
  BoardDelay board;
  /// ONFI asks for feature 01h before a faster mode. Some datasheets list it as reserved.
  bool announce_mode = true;
  Ecc ecc = Ecc::required;
  /// A factor on every timeout.
  double timeout_scale = 1;
};

/// A chip may miss the mode that it claims: the MX30UF claims 4, and keeps nothing above 2.
constexpr unsigned kSafeMode = 2;

/// What the driver makes of the parameter page.
struct Organisation {
  bool wide = false;
  unsigned planes = 1;  ///< That can work at once, on any blocks.
  unsigned dies = 1;    ///< That can work at once.
  bool cache_read = false;
  bool cache_program = false;
  unsigned special_reads = 0;
  EccLayout ecc;
};

/// Pages and blocks count on through all dies. Every call ends with CE# high and WP# low, unless
/// it throws Failure; after a timeout, `reset()` takes the chip out of what it was doing.
class Nand {
 public:
  /// Waits out the power-on reset, identifies the chip in timing mode 0, and speeds up.
  Nand(Bus& bus, const Config& config);

  const std::array<std::uint8_t, 5>& id() const { return id_; }
  const ParameterPage& parameters() const { return parameters_; }
  const Organisation& organisation() const { return organisation_; }
  const Counts& counts() const { return counts_; }

  void reset();
  /// Of the die and plane that hold `page`.
  std::uint8_t status(std::uint32_t page = 0);
  std::uint8_t get_feature(std::uint8_t feature);
  void set_feature(std::uint8_t feature, std::uint8_t value);

  // Without ECC. A column counts bytes, and the spare area follows the main one.
  void read_raw(std::uint32_t page, std::uint32_t column, Buffer bytes);
  [[nodiscard]] bool program_raw(std::uint32_t page, std::uint32_t column, Bytes bytes);

  bool is_bad(std::uint32_t block);
  /// False if the block is too far gone to take the mark.
  bool mark_bad(std::uint32_t block);

  // The pieces of which operations are made.

  /// Selects the chip with its timing, for an operation whose busy times are at most `longest`.
  Bus& begin(Port::Duration longest);
  Bus& send_row(std::uint32_t page);
  Bus& send_column(std::uint32_t column);
  Bus& send_address(std::uint32_t page, std::uint32_t column = 0);
  /// The command after which the chip gives the status of the die and plane that hold `page`.
  Bus& ask_status(std::uint32_t page);
  /// The next status byte. Throws if no chip can have given it.
  std::uint8_t next_status();
  /// The same, and throws if the chip has refused to write to `block`.
  std::uint8_t next_write_status(std::uint32_t block);
  /// Throws unless the chip has that block.
  void require_block(std::uint32_t block) const;

 private:
  void identify();
  void organise();
  void speed_up();
  void configure();
  /// `begin` without the select.
  Bus& prepare(Port::Duration longest);
  void require_range(std::uint32_t page, std::uint32_t column, std::size_t size) const;

  Bus& bus_;
  Config config_;
  Counts counts_;
  std::array<std::uint8_t, 5> id_{};
  ParameterPage parameters_;
  Organisation organisation_;
};

}  // namespace veriflash::onfi
