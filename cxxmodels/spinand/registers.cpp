#include "spinand/registers.hpp"

#include "core/text.hpp"
#include "nand_common/protection.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {
namespace {

struct RegisterInfo {
  std::uint8_t address;
  std::uint8_t shipped;
  std::uint8_t defined;  ///< The bits that are not reserved.
  std::uint8_t fused;    ///< The bits of the types V2 and OTP.
};

constexpr auto kRegisters = std::to_array<RegisterInfo>({
    {kThresholdRegister, 0xF0, 0xF1, 0xF0},
    {kOneTimeRegister, 0x00, 0x03, 0x03},
    {kProtectionRegister, 0x38, 0xBF, 0x00},
    {kConfigurationRegister, 0x10, 0xD5, 0x04},
    {kDriveRegister, 0x00, 0xC0, 0xC0},
});

std::optional<std::size_t> register_index(std::uint8_t address) {
  for (std::size_t index = 0; index < kRegisters.size(); ++index) {
    if (kRegisters[index].address == address) return index;
  }
  return std::nullopt;
}

}  // namespace

void Registers::power_on(bool history_unknown) {
  for (std::size_t index = 0; index < kCount; ++index) {
    values_[index] = kRegisters[index].shipped ^ (fuses_.get(index) & kRegisters[index].fused);
  }
  one_time_ = values_[kOneTime];
  protection_written_ = false;
  configuration_known_ = !history_unknown;
  if (history_unknown) values_[kProtection] = 0;
}

std::optional<std::uint8_t> Registers::get(std::uint8_t address) const {
  if (const auto index = register_index(address)) return values_[*index];
  return std::nullopt;
}

bool Registers::set(std::uint8_t address, std::uint8_t value, bool wp_low, Time now) {
  const auto ignore = [&](const char* reason) {
    checker_.report(
        Rule::register_read_only, now,
        format("writing {} to register {} is ignored: {}", hex(value), hex(address), reason));
    return false;
  };
  if (address == kStatusRegister) return ignore("the status register is read-only");
  const auto index = register_index(address);
  if (!index) {
    const std::string message =
        format("{} is written to register {}, which does not exist", hex(value), hex(address));
    // Table 2 only asks that such a register stays 0.
    value == 0 ? checker_.warn(Rule::reserved_bit, now, message)
               : checker_.report(Rule::reserved_bit, now, message);
    return false;
  }
  if (const std::uint8_t reserved = value & ~kRegisters[*index].defined) {
    checker_.report(Rule::reserved_bit, now,
                    format("writing {} to register {} sets the reserved bits {}", hex(value),
                           hex(address), hex(reserved)));
    value &= ~reserved;
  }
  if (const char* reason = lock_reason(*index, value, wp_low)) return ignore(reason);
  take(*index, value);
  return true;
}

const char* Registers::lock_reason(std::size_t index, std::uint8_t value, bool wp_low) const {
  if (value == values_[index]) return nullptr;
  if (index == kProtection) {
    if ((protection() & nand_common::kSolidProtection) != 0) {
      return "SP is 1, which holds the register until the next power cycle";
    }
    if (wp_enabled() && wp_low) return "BPRWD is 1 and WP# is low";
  }
  if (index == kOneTime) {
    if ((value | one_time_) == values_[index]) return "its bits cannot return to 0";
    if (!fuse_programming()) return "its bits can only be set while ENPGM is 1";
  }
  return nullptr;
}

void Registers::take(std::size_t index, std::uint8_t value) {
  values_[index] = value;
  values_[kOneTime] = fuse_programming() ? values_[kOneTime] | one_time_ : one_time_;
  protection_written_ |= index == kProtection;
  configuration_known_ |= index == kConfiguration;
}

void Registers::follow(std::uint8_t address, std::uint8_t value) {
  const auto index = register_index(address);
  // Reserved bits that read as 1 mean that the recording has no answer, such as a floating SO.
  if (!index || (value & ~kRegisters[*index].defined) != 0) return;
  if (*index == kOneTime && !fuse_programming()) one_time_ = value;
  if (value != values_[*index] || *index == kConfiguration) take(*index, value);
}

void Registers::program_fuses() {
  for (std::size_t index = 0; index < kCount; ++index) {
    const std::uint8_t changed =
        (values_[index] ^ kRegisters[index].shipped) & kRegisters[index].fused;
    fuses_.set(index, fuses_.get(index) | changed);
  }
  one_time_ = values_[kOneTime];
}

}  // namespace veriflash::spinand
