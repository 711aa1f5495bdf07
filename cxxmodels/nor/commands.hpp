// The words of the command set (Table 3), and what passes between the bus and the device.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/family.hpp"

namespace veriflash::nor {

constexpr std::uint8_t kExitConfirm = 0x00;
constexpr std::uint8_t kPasswordCount = 0x03;
constexpr std::uint8_t kChipErase = 0x10;
constexpr std::uint8_t kWriteToBuffer = 0x25;  ///< Also begins a password unlock.
constexpr std::uint8_t kConfirm = 0x29;
constexpr std::uint8_t kSectorErase = 0x30;
constexpr std::uint8_t kResume = 0x30;
constexpr std::uint8_t kEnterLockRegister = 0x40;
constexpr std::uint8_t kEnterSpbLock = 0x50;
constexpr std::uint8_t kUnlock2 = 0x55;
constexpr std::uint8_t kEnterPassword = 0x60;
constexpr std::uint8_t kEraseSetup = 0x80;
constexpr std::uint8_t kEnterSecurity = 0x88;
constexpr std::uint8_t kAutoselect = 0x90;
constexpr std::uint8_t kExit = 0x90;
constexpr std::uint8_t kCfiQuery = 0x98;
constexpr std::uint8_t kProgram = 0xA0;
constexpr std::uint8_t kUnlock1 = 0xAA;
constexpr std::uint8_t kWake = 0xAB;
constexpr std::uint8_t kSuspend = 0xB0;
constexpr std::uint8_t kDeepPowerDown = 0xB9;
constexpr std::uint8_t kEnterSpb = 0xC0;
constexpr std::uint8_t kEnterDpb = 0xE0;
constexpr std::uint8_t kReset = 0xF0;

std::span<const CommandName> command_names();

/// An address that a command cycle must have.
struct CommandAddress {
  std::uint32_t word_mode;
  std::uint32_t byte_mode;
};

constexpr CommandAddress kAt555{0x555, 0xAAA};
constexpr CommandAddress kAt2AA{0x2AA, 0x555};
constexpr CommandAddress kAt55{0x55, 0xAA};
constexpr CommandAddress kAt0{0, 0};

// Status bits.
constexpr std::uint16_t kQ7 = 0x80;  ///< Data# polling
constexpr std::uint16_t kQ6 = 0x40;  ///< Toggles while busy
constexpr std::uint16_t kQ5 = 0x20;  ///< Time limit exceeded
constexpr std::uint16_t kQ3 = 0x08;  ///< The sector erase window has closed
constexpr std::uint16_t kQ2 = 0x04;  ///< Toggles in a sector that is being erased
constexpr std::uint16_t kQ1 = 0x02;  ///< Write buffer abort

// Inside the model every address counts bytes: bit 0 is A-1, and is 0 in word mode.
constexpr std::uint32_t kAllAddressBits = ~0U;
constexpr std::uint32_t kCommandAddressBits = 0xFFF;  ///< A10..A-1

constexpr std::uint16_t kLowLanes = 0x00FF;
constexpr std::uint16_t kHighLanes = 0xFF00;
constexpr std::uint16_t kAllLanes = 0xFFFF;

/// What a read gives while the chip is not busy.
// clang-format off
enum class Mode : std::uint8_t {
  array, autoselect, cfi, lock_register, password, spb, spb_lock, dpb, asleep
};

/// The values of `DebugState::state`. They begin with each `Mode`, and then each `Engine::Phase`
/// but `idle`, in the order of those enums.
inline constexpr std::string_view kStates[] = {
    "read-array", "autoselect", "cfi", "lock-register", "password", "spb", "spb-lock", "dpb",
    "deep-power-down",
    "programming", "erase-window", "erasing", "program-failed", "erase-failed", "buffer-abort",
    "off", "reset", "command", "security-sector", "program-suspended", "erase-suspended"};
// clang-format on

inline std::string_view mode_name(Mode mode) { return kStates[static_cast<std::size_t>(mode)]; }
inline bool is_command_set(Mode mode) { return mode >= Mode::lock_register && mode <= Mode::dpb; }

/// One write cycle.
struct Cycle {
  Time start = Time::never();
  Time end = Time::never();
  std::uint32_t address = 0;
  std::uint16_t data = 0;
  bool byte_mode = false;

  std::uint8_t code() const { return static_cast<std::uint8_t>(data); }
  std::uint32_t bytes() const { return byte_mode ? 1 : 2; }
  /// The address as the datasheet writes it for this bus width.
  std::uint32_t bus_address() const { return byte_mode ? address : address >> 1; }
  std::uint32_t command_address() const {
    return (address & kCommandAddressBits) >> (byte_mode ? 0 : 1);
  }
  std::uint32_t wanted(CommandAddress place) const {
    return byte_mode ? place.byte_mode : place.word_mode;
  }
  bool at(CommandAddress place) const { return command_address() == wanted(place); }
  bool is(std::uint8_t opcode, CommandAddress place) const { return code() == opcode && at(place); }
};

/// "AAh to 555h"
std::string describe(const Cycle& cycle);

/// The lowest of some address bits: "A-1", "A0" and so on.
std::string name_address_bit(std::uint32_t bits);

/// Where the answer to a read comes from.
enum class Source : std::uint8_t {
  array,
  security_sector,
  status,           ///< Q6 toggles.
  suspended_erase,  ///< Status in a sector whose erase is suspended.
  suspended_program,
  autoselect,
  cfi,
  command_set,
  beside_security_sector,
  asleep,
  hung
};

/// The answer to a read.
struct Reading {
  std::uint16_t value = 0;
  Source source = Source::array;
  std::uint32_t address_bits = kAllAddressBits;  ///< Those on which it depends.
  std::uint16_t undefined = 0;                   ///< Lanes.
  std::uint16_t toggle_bits = 0;                 ///< Lanes that show a toggle bit,
  std::uint16_t toggling = 0;                    ///< and those of them that a new read flips.

  bool paged() const { return source == Source::array || source == Source::security_sector; }
  bool is_status() const { return source == Source::status || source == Source::suspended_erase; }
};

}  // namespace veriflash::nor
