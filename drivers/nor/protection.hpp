// The MX29GL512F's protection, security sector and deep power down, made of raw bus cycles.
//
// The window does not show the array during these calls, so their code must not run from the flash.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "drivers/nor/flash.hpp"

namespace veriflash::nor_driver {

using Password = std::array<std::uint8_t, 8>;

// A bit of the lock register. Each can be programmed once, and never cleared.
enum class Lock : std::uint8_t { security_sector = 1, solid_mode = 2, password_mode = 4 };

// Each change is read back, and is a mismatch if the chip has not made it.
class Protection {
 public:
  static constexpr std::uint32_t kSecuritySectorBytes = 256;

  explicit Protection(Flash& flash) : flash_(flash), bus_(flash.sequencer()) {}

  // WP#, which guards the highest or the lowest sector.
  void set_write_protect(bool on);
  // What autoselect says of the sector that holds `address`.
  bool is_protected(std::uint32_t address);

  // Dynamic protection bits, which a reset clears.
  Outcome set_dpb(std::uint32_t address, bool protect);
  // Solid protection bits, which last, and the lock that freezes them until a reset.
  Outcome set_spb(std::uint32_t address);
  Outcome erase_spbs();
  Outcome lock_spbs();
  bool spbs_locked();

  Outcome set_lock(Lock lock);
  bool is_set(Lock lock);
  Outcome program_password(const Password& password);
  // Frees the solid protection bits in password mode.
  Outcome unlock_spbs(const Password& password);

  // In whole bus words.
  Outcome read_security_sector(std::uint32_t offset, std::span<std::uint8_t> bytes);
  Outcome program_security_sector(std::uint32_t offset, std::span<const std::uint8_t> bytes);

  void power_down();
  void wake_up();

 private:
  void leave_set();
  void leave_security_sector();
  bool in_security_sector(std::uint32_t offset, std::size_t size) const;
  std::uint16_t word_at(std::span<const std::uint8_t> bytes, std::size_t offset) const;
  // Whether the status bit at `address` of a command set reads "protected".
  bool reads_protected(std::uint8_t set, std::uint32_t address);
  // A0h and one word, and the wait for the chip.
  Result program(std::uint32_t address, std::uint16_t word);
  Outcome change_bit(std::uint8_t set, std::uint32_t address, bool protect);

  Flash& flash_;
  Sequencer& bus_;
};

}  // namespace veriflash::nor_driver
