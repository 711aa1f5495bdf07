// The feature registers, and what they decide: OTP mode, block protection, the randomizer.
#pragma once

#include <cstdint>

#include "core/model.hpp"
#include "nand/part.hpp"

namespace veriflash::nand {

/// The feature that holds the protection bits.
constexpr std::uint8_t kBlockProtection = 0xA0;

/// The level of WP#.
enum class Level { low, high, unknown };

/// Feature 90h.
enum class ArrayMode : std::uint8_t { normal = 0x00, otp = 0x01, otp_protect = 0x03 };

/// Which bytes of a page are scrambled. Saved states hold these values, as page tags.
enum class Scrambling : std::uint8_t { off = 1, whole_page = 2, but_first_spare = 3 };

class Features {
 public:
  Features(Context& context, const Part& part) : context_(context), part_(part) {}

  /// Without `power_up_seen`, as in a recorded wave that begins later, the registers are unknown.
  void power_on(bool pt_high, bool power_up_seen);

  // Only P1 of a feature means anything.
  std::uint8_t get(std::uint8_t address, Time now);
  /// False if the chip ignores it.
  bool set(std::uint8_t address, std::uint8_t value, bool wp_high, Time now);
  /// The answer to 7Ah.
  std::uint8_t protection_status(std::uint32_t block, Time now);

  ArrayMode array_mode() const { return static_cast<ArrayMode>(array_mode_); }
  bool otp_mode() const { return array_mode() != ArrayMode::normal; }
  std::uint8_t protection() const { return protection_; }
  bool locked(std::uint32_t block) const;
  unsigned special_read() const { return special_read_; }
  Scrambling scrambling() const;

  /// With ENPGM set, a program makes RANDEN, RANDOPT and the drive strength permanent.
  bool program_burns() const;
  bool burnt() const;
  void burn();
  Store store() { return {"configuration", &fuses_}; }

 private:
  /// Null, with a warning, for a feature that the chip does not have now.
  std::uint8_t* find(std::uint8_t address, Time now);
  bool defined(std::uint8_t address, std::uint8_t value) const;
  bool protection_may_change(std::uint8_t value, bool wp_high, Time now);

  Context& context_;
  const Part& part_;
  SparseArray fuses_{3, 3, 0};
  bool protection_enabled_ = false;
  std::uint8_t timing_mode_ = 0;
  std::uint8_t drive_strength_ = 0;
  std::uint8_t special_read_ = 0;
  std::uint8_t array_mode_ = 0;
  std::uint8_t protection_ = 0;
  std::uint8_t configuration_ = 0;
};

}  // namespace veriflash::nand
