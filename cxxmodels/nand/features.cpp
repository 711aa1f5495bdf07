#include "nand/features.hpp"

#include "core/text.hpp"
#include "nand/rules.hpp"
#include "nand_common/protection.hpp"

namespace veriflash::nand {
namespace {

constexpr std::uint8_t kTimingMode = 0x01, kDriveStrength = 0x80, kSpecialRead = 0x89,
                       kArrayMode = 0x90, kConfiguration = 0xB0;

// Feature B0h.
constexpr std::uint8_t kEnpgm = 0x01, kRanden = 0x02, kRandopt = 0x04;

// The answer to 7Ah.
constexpr std::uint8_t kSolid = 0x01, kNotSolid = 0x02, kUnlocked = 0x04;

// The bytes of the "configuration" store.
constexpr unsigned kBurntFuse = 0, kRandomizerFuse = 1, kDriveStrengthFuse = 2;

}  // namespace

void Features::power_on(bool pt_high, bool power_up_seen) {
  protection_enabled_ = part_.features.block_protection && (pt_high || !power_up_seen);
  protection_ = protection_enabled_ && power_up_seen ? nand_common::kAllLocked : 0;
  timing_mode_ = special_read_ = array_mode_ = 0;
  configuration_ = fuses_.get(kRandomizerFuse) & (kRanden | kRandopt);
  drive_strength_ = fuses_.get(kDriveStrengthFuse);
}

std::uint8_t Features::get(std::uint8_t address, Time now) {
  const std::uint8_t* feature = find(address, now);
  return feature != nullptr ? *feature : 0;
}

bool Features::set(std::uint8_t address, std::uint8_t value, bool wp_high, Time now) {
  std::uint8_t* feature = find(address, now);
  if (feature == nullptr) return false;
  if (!defined(address, value)) {
    context_.checker.report(
        Rule::feature_value, now,
        format("{} is a reserved value of feature {}", hex(value), hex(address)));
    return false;
  }
  if (address == kBlockProtection && !protection_may_change(value, wp_high, now)) return false;
  if (address == kConfiguration && burnt()) value = (value & kEnpgm) | (configuration_ & ~kEnpgm);
  *feature = value;
  return true;
}

std::uint8_t Features::protection_status(std::uint32_t block, Time now) {
  if (!protection_enabled_) {
    context_.checker.report(Rule::feature_address, now,
                            "7Ah asks for block protection, but PT was low at power-on");
  }
  const bool solid = (protection_ & nand_common::kSolidProtection) != 0;
  return (locked(block) ? 0 : kUnlocked) | (solid ? kSolid : kNotSolid);
}

bool Features::locked(std::uint32_t block) const {
  return nand_common::block_locked(protection_, block, part_.geometry.blocks);
}

Scrambling Features::scrambling() const {
  if ((configuration_ & kRanden) == 0) return Scrambling::off;
  return (configuration_ & kRandopt) != 0 ? Scrambling::but_first_spare : Scrambling::whole_page;
}

bool Features::program_burns() const { return (configuration_ & kEnpgm) != 0; }

bool Features::burnt() const { return fuses_.get(kBurntFuse) != 0; }

void Features::burn() {
  fuses_.set(kBurntFuse, 1);
  fuses_.set(kRandomizerFuse, configuration_ & (kRanden | kRandopt));
  fuses_.set(kDriveStrengthFuse, drive_strength_);
}

std::uint8_t* Features::find(std::uint8_t address, Time now) {
  const FeatureSet& has = part_.features;
  if (address == kTimingMode && has.timing_mode) return &timing_mode_;
  if (address == kDriveStrength && has.drive_strength) return &drive_strength_;
  if (address == kSpecialRead && has.special_read_modes > 0) return &special_read_;
  if (address == kArrayMode) return &array_mode_;
  if (address == kBlockProtection && protection_enabled_) return &protection_;
  if (address == kConfiguration && has.randomizer) return &configuration_;
  context_.checker.report(Rule::feature_address, now,
                          address == kBlockProtection && has.block_protection
                              ? "feature A0h is not valid, since PT was low at power-on"
                              : format("feature {} is reserved on this part", hex(address)));
  return nullptr;
}

bool Features::defined(std::uint8_t address, std::uint8_t value) const {
  switch (address) {
    case kTimingMode:
      return value < kOnfiModes;
    case kDriveStrength:
      return value <= 1;
    case kSpecialRead:
      return value <= part_.features.special_read_modes;
    case kArrayMode:
      return value <= 1 || value == static_cast<std::uint8_t>(ArrayMode::otp_protect);
    case kBlockProtection:
      return value <= nand_common::kProtectionBits;
    default:
      return value <= (kEnpgm | kRanden | kRandopt);
  }
}

bool Features::protection_may_change(std::uint8_t value, bool wp_high, Time now) {
  if (!wp_high) {
    context_.checker.report(Rule::write_protected, now,
                            "feature A0h does not change while WP# is low");
    return false;
  }
  if ((protection_ & nand_common::kSolidProtection) != 0 && value != protection_) {
    context_.checker.report(
        Rule::block_protected, now,
        format("feature A0h is solid-protected and stays {} until power is cycled",
               hex(protection_)));
    return false;
  }
  return true;
}

}  // namespace veriflash::nand
