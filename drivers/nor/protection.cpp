#include "drivers/nor/protection.hpp"

#include "drivers/nor/regs.hpp"

namespace veriflash::nor_driver {

using namespace nor_regs;

namespace {

constexpr std::uint8_t kLockRegisterSet = 0x40, kSpbLockSet = 0x50, kPasswordSet = 0x60;
constexpr std::uint8_t kSpbSet = 0xC0, kDpbSet = 0xE0, kSecuritySector = 0x88;

// Gaps that belong to one command each, so that the PHY cannot know of them.
constexpr auto kPasswordCheck = 2us, kEnterPowerDown = 20us, kLeavePowerDown = 200us;

Outcome unless_different(Result result, bool same, std::uint32_t address) {
  return {result == Result::ok && !same ? Result::mismatch : result, address};
}

}  // namespace

void Protection::set_write_protect(bool on) { bus_.set_control(kControlWriteProtect.mask(), on); }

bool Protection::is_protected(std::uint32_t address) {
  bus_.command(0x90);
  const std::uint32_t sector = address & ~(flash_.cfi().sector_bytes - 1);
  const bool is = (bus_.read(sector + 4) & 1) != 0;
  bus_.write(0, 0xF0);
  return is;
}

void Protection::leave_set() {
  bus_.write(0, 0x90);
  bus_.write(0, 0x00);
}

bool Protection::reads_protected(std::uint8_t set, std::uint32_t address) {
  bus_.command(set);
  const bool is = (bus_.read(address) & 1) == 0;
  leave_set();
  return is;
}

Result Protection::program(std::uint32_t address, std::uint16_t word) {
  bus_.write(0, 0xA0);
  bus_.write(address, word);
  return bus_.run(kOpWait, address, flash_.word_timeout());
}

Outcome Protection::change_bit(std::uint8_t set, std::uint32_t address, bool protect) {
  if (address >= flash_.cfi().bytes) return {Result::bad_argument, address};
  bus_.command(set);
  const Result result = program(address, protect ? 0 : 1);
  leave_set();
  return unless_different(result, reads_protected(set, address) == protect, address);
}

Outcome Protection::set_dpb(std::uint32_t address, bool protect) {
  return change_bit(kDpbSet, address, protect);
}

Outcome Protection::set_spb(std::uint32_t address) { return change_bit(kSpbSet, address, true); }
Outcome Protection::lock_spbs() { return change_bit(kSpbLockSet, 0, true); }
bool Protection::spbs_locked() { return reads_protected(kSpbLockSet, 0); }

Outcome Protection::erase_spbs() {
  bus_.command(kSpbSet);
  bus_.write(0, 0x80);
  bus_.write(0, 0x30);
  Outcome outcome{bus_.run(kOpWait, 0, flash_.sector_timeout())};
  for (std::uint32_t at = 0; outcome && at < flash_.cfi().bytes; at += flash_.cfi().sector_bytes) {
    if ((bus_.read(at) & 1) == 0) outcome = {Result::mismatch, at};
  }
  leave_set();
  return outcome;
}

Outcome Protection::set_lock(Lock lock) {
  bus_.command(kLockRegisterSet);
  const Result result = program(0, ~static_cast<unsigned>(lock));
  leave_set();
  return unless_different(result, is_set(lock), 0);
}

bool Protection::is_set(Lock lock) {
  bus_.command(kLockRegisterSet);
  const bool is = (bus_.read(0) & static_cast<unsigned>(lock)) == 0;
  leave_set();
  return is;
}

std::uint16_t Protection::word_at(std::span<const std::uint8_t> bytes, std::size_t offset) const {
  return bus_.bus_bytes() == 1 ? bytes[offset] : bytes[offset] | bytes[offset + 1] << 8;
}

Outcome Protection::program_password(const Password& password) {
  bus_.command(kPasswordSet);
  Outcome outcome;
  for (std::uint32_t at = 0; outcome && at < password.size(); at += bus_.bus_bytes()) {
    const Result result = program(at, word_at(password, at));
    outcome = unless_different(result, bus_.read(at) == word_at(password, at), at);
  }
  leave_set();
  return outcome;
}

Outcome Protection::unlock_spbs(const Password& password) {
  bus_.command(kPasswordSet);
  bus_.write(0, 0x25);
  bus_.write(0, 0x03);
  for (std::uint32_t at = 0; at < password.size(); at += bus_.bus_bytes()) {
    bus_.write(at, word_at(password, at));
  }
  bus_.write(0, 0x29);
  bus_.port().delay(kPasswordCheck);
  leave_set();
  return unless_different(Result::ok, !spbs_locked(), 0);
}

bool Protection::in_security_sector(std::uint32_t offset, std::size_t size) const {
  return offset + size <= kSecuritySectorBytes && (offset | size) % bus_.bus_bytes() == 0;
}

void Protection::leave_security_sector() {
  bus_.command(0x90);
  bus_.write(0, 0x00);
}

Outcome Protection::read_security_sector(std::uint32_t offset, std::span<std::uint8_t> bytes) {
  if (!in_security_sector(offset, bytes.size())) return {Result::bad_argument, offset};
  bus_.command(kSecuritySector);
  for (std::uint32_t at = 0; at < bytes.size(); at += bus_.bus_bytes()) {
    const std::uint16_t word = bus_.read(offset + at);
    for (std::uint32_t i = 0; i < bus_.bus_bytes(); ++i) bytes[at + i] = word >> 8 * i;
  }
  leave_security_sector();
  return {};
}

Outcome Protection::program_security_sector(std::uint32_t offset,
                                            std::span<const std::uint8_t> bytes) {
  if (!in_security_sector(offset, bytes.size())) return {Result::bad_argument, offset};
  bus_.command(kSecuritySector);
  Outcome outcome;
  for (std::uint32_t at = 0; outcome && at < bytes.size(); at += bus_.bus_bytes()) {
    outcome = flash_.program_word(offset + at, word_at(bytes, at));
  }
  leave_security_sector();
  return outcome;
}

void Protection::power_down() {
  bus_.command(0xB9);
  bus_.port().delay(kEnterPowerDown);
}

void Protection::wake_up() {
  bus_.write(0, 0xAB);
  bus_.port().delay(kLeavePowerDown);
}

}  // namespace veriflash::nor_driver
