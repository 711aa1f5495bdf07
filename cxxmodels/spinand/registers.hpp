// The configuration and protection registers of Table 2, and the fuses behind them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "core/model.hpp"

namespace veriflash::spinand {

// Feature addresses.
constexpr std::uint8_t kThresholdRegister = 0x10;
constexpr std::uint8_t kOneTimeRegister = 0x60;
constexpr std::uint8_t kProtectionRegister = 0xA0;
constexpr std::uint8_t kConfigurationRegister = 0xB0;
constexpr std::uint8_t kStatusRegister = 0xC0;
constexpr std::uint8_t kDriveRegister = 0xE0;

// The status register (Table 2).
constexpr std::uint8_t kCrbsy = 0x80, kBbmtF = 0x40, kPFail = 0x08, kEFail = 0x04, kWel = 0x02,
                       kOip = 0x01;
constexpr unsigned kEccShift = 4;

class Registers {
 public:
  /// Places in `values_`, and in `fuses_`, which saved states hold.
  enum Index : std::size_t { kThreshold, kOneTime, kProtection, kConfiguration, kDrive, kCount };

  Registers(SparseArray& fuses, Checker& checker) : fuses_(fuses), checker_(checker) {}

  /// With `history_unknown`, a recording has missed the host's writes: until it shows a register,
  /// no block is locked, four lanes are allowed and HOLD# is ignored.
  void power_on(bool history_unknown);

  /// Nothing for the status register, which `ReadPath` puts together, and for an address with no
  /// register.
  std::optional<std::uint8_t> get(std::uint8_t address) const;
  /// False, after a finding, if the register cannot be written.
  bool set(std::uint8_t address, std::uint8_t value, bool wp_low, Time now);
  /// Takes a value that a recorded chip gave.
  void follow(std::uint8_t address, std::uint8_t value);

  /// Makes the present V2 and OTP bits the power-on values. Each bit can change once.
  void program_fuses();

  unsigned bit_flip_threshold() const { return values_[kThreshold] >> 4; }
  bool fuse_programming() const { return (values_[kThreshold] & kEnpgm) != 0; }
  bool fuses_locked() const { return (one_time_ & kOtprwsp) != 0; }
  bool nor_like() const { return (one_time_ & kSpiNorEn) != 0; }
  std::uint8_t protection() const { return values_[kProtection]; }
  bool protection_untouched() const { return !protection_written_; }
  /// Whether WP# decides if the protection register can be written.
  bool wp_enabled() const { return (protection() & kBprwd) != 0 && pins_enabled(); }
  bool otp_protect() const { return configured(kOtpProt); }
  bool otp_enabled() const { return configured(kOtpen); }
  bool ecc_enabled() const { return configured(kEccEn); }
  bool continuous() const { return configured(kCont); }
  /// Whether SIO2 and SIO3 are WP# and HOLD#, and not data lanes.
  bool pins_enabled() const { return !configured(kQe) && configuration_known_; }
  bool configuration_known() const { return configuration_known_; }

 private:
  static constexpr std::uint8_t kEnpgm = 0x01;
  static constexpr std::uint8_t kSpiNorEn = 0x02, kOtprwsp = 0x01;
  static constexpr std::uint8_t kBprwd = 0x80;
  static constexpr std::uint8_t kOtpProt = 0x80, kOtpen = 0x40, kEccEn = 0x10, kCont = 0x04,
                                kQe = 0x01;

  bool configured(std::uint8_t bit) const { return (values_[kConfiguration] & bit) != 0; }
  /// Why the register cannot take `value` now, or null.
  const char* lock_reason(std::size_t index, std::uint8_t value, bool wp_low) const;
  void take(std::size_t index, std::uint8_t value);

  SparseArray& fuses_;  ///< The bits that differ from the values as shipped.
  Checker& checker_;
  std::array<std::uint8_t, kCount> values_{};
  std::uint8_t one_time_ = 0;  ///< Register 60h as programmed; `values_` may hold bits that wait.
  bool protection_written_ = false;
  bool configuration_known_ = true;
};

}  // namespace veriflash::spinand
