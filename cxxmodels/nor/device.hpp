// The chip above its pins: it decodes write cycles into commands, and answers reads.
//
// device.cpp has the modes and reads, sequences.cpp the decoding of write cycles, operations.cpp
// the program and erase commands, and command_sets.cpp the protection commands.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/model.hpp"
#include "nor/engine.hpp"
#include "nor/protection.hpp"
#include "nor/rules.hpp"

namespace veriflash::nor {

/// The pins that a write cycle depends on; the others are "don't care".
struct Needs {
  std::uint32_t address_bits;
  bool word = false;  ///< Q15..Q8, in word mode.
};

/// The values of `DebugState::state`.
std::span<const std::string_view> state_names();

class Device {
 public:
  Device(Context& context, const Part& part);

  Engine& engine() { return engine_; }
  const Engine& engine() const { return engine_; }
  Cells& cells() { return cells_; }
  const Cells& cells() const { return cells_; }
  Journal& journal() { return journal_; }
  std::vector<Store> stores();
  DebugState debug() const;

  /// Gives the security sector a serial number and locks it, unless that was done before.
  void lock_at_factory();
  void power_on(bool adrift);
  void power_off(Time now);
  void set_reset(bool low, Time now);
  void set_wp_acc(bool wp_low, bool acc);

  /// Whether the last write meant nothing to the chip.
  bool ignoring() const { return lost_; }
  bool asleep() const { return mode_ == Mode::asleep; }
  /// Whether an address that has been on the pins for Taa has its whole page ready.
  bool pages() const { return mode_ == Mode::array && !engine_.busy(); }

  /// `identify` is A9 at Vhv.
  Reading read(std::uint32_t address, bool byte_mode, bool identify, Time now) const {
    if (!pages() || engine_.suspended() || engine_.hung() || security_mapped_ || identify)
        [[unlikely]] {
      return read_special(address, byte_mode, identify, now);
    }
    return {lanes_of(cells_.word(address), address, byte_mode)};
  }
  /// The host has held a read for long enough to take its data.
  void took(Source source, std::uint32_t address, bool byte_mode, Time start, Time end) {
    lost_ = false;
    if (source == Source::array || source == Source::security_sector) {
      cells_.check_read(source == Source::security_sector, address, byte_mode ? 1 : 2, end);
    }
    if (source != Source::array || journal_.wanted())
      judge_read(source, address, byte_mode, start, end);
  }

  Needs needs(std::uint8_t code) const;
  /// False only if `cycle` is sure to leave RY/BY# high.
  bool may_get_busy(const Cycle& cycle) const;
  void write(const Cycle& cycle);
  /// A write of which nobody can say what it was.
  void lose_write();

 private:
  using Phase = Engine::Phase;

  enum class Mode : std::uint8_t {
    array,
    autoselect,
    cfi,
    lock_register,
    password,
    spb,
    spb_lock,
    dpb,
    asleep
  };

  /// The cycle that the chip waits for.
  enum class Step : std::uint8_t {
    first,
    unlock2,
    command,
    program_data,
    erase_unlock1,
    erase_unlock2,
    erase_command,
    buffer_count,
    buffer_data,
    buffer_confirm,
    set_data,
    set_erase_confirm,
    set_exit_confirm,
    password_count,
    password_data,
    password_confirm
  };

  static constexpr std::uint32_t kPasswordBits = Protection::kPasswordBytes - 1;

  static std::uint16_t lanes_of(std::uint16_t word, std::uint32_t address, bool byte_mode) {
    return byte_mode ? (word >> (address & 1) * 8) & kLowLanes : word;
  }
  bool in_command_set() const { return mode_ >= Mode::lock_register && mode_ <= Mode::dpb; }
  std::uint32_t sector_bits() const { return ~(part_.sector_bytes - 1); }

  // device.cpp
  Reading read_special(std::uint32_t address, bool byte_mode, bool identify, Time now) const;
  Reading read_autoselect(std::uint32_t address) const;
  Reading read_cfi(std::uint32_t address) const;
  void judge_read(Source source, std::uint32_t address, bool byte_mode, Time start, Time end);
  void to_read_mode();
  void enter(Mode mode, std::string_view name, const Cycle& cycle);
  std::string_view mode_name() const;

  // sequences.cpp
  void write_asleep(const Cycle& cycle);
  void write_busy(const Cycle& cycle);
  void write_aborted(const Cycle& cycle);
  void write_first(const Cycle& cycle);
  void write_next(const Cycle& cycle);
  void write_command(const Cycle& cycle);
  void reset_command(const Cycle& cycle);
  void begin(Step step, std::string_view name, const Cycle& cycle);
  bool is_unlock2(const Cycle& cycle);
  bool allowed(std::string_view name, const Cycle& cycle, std::string_view obstacle);
  std::string_view mode_obstacle() const;
  std::string_view suspend_obstacle() const;
  void unknown(const Cycle& cycle);
  void broken(const Cycle& cycle, const std::string& expected);
  void broken(const Cycle& cycle, std::uint8_t code, CommandAddress place);
  bool wrong_width(const Cycle& cycle, CommandAddress place);
  void lose(Rule rule, const Cycle& cycle, std::string message,
            std::vector<std::string> notes = {});
  std::string busy_note() const;

  // operations.cpp
  void begin_program(const Cycle& cycle);
  void begin_buffer(const Cycle& cycle);
  void write_buffer(const Cycle& cycle);
  void abort_buffer(const Cycle& cycle, const std::string& cause);
  void open_load(std::string_view name, std::uint32_t offset, std::uint32_t size,
                 std::uint32_t address);
  void load(const Cycle& cycle, std::uint32_t index);
  void program_array(const Cycle& cycle, BusyTime time);
  std::string_view guard(std::uint32_t sector) const;
  void erase_sector(const Cycle& cycle);
  void erase_chip(const Cycle& cycle);
  void write_in_window(const Cycle& cycle);
  void suspend(const Cycle& cycle);
  void resume(const Cycle& cycle);

  // command_sets.cpp
  void enter_set(Mode mode, std::string_view name, const Cycle& cycle);
  Reading read_set(std::uint32_t address, bool byte_mode, Time now) const;
  bool begin_in_set(const Cycle& cycle);
  void write_in_set(const Cycle& cycle);
  void program_in_set(const Cycle& cycle);
  void program_lock_register(const Cycle& cycle);
  void program_password(const Cycle& cycle);
  void check_password_bits(const Cycle& cycle);
  void program_spb(const Cycle& cycle);
  void program_register(SparseArray* target, const Cycle& cycle);
  SparseArray* spbs_if_free(const Cycle& cycle);
  void try_password(const Cycle& cycle);

  Context& context_;
  Checker& checker_;
  const Part& part_;
  Journal journal_;
  Cells cells_;
  Protection protection_;
  Engine engine_;

  bool powered_ = false;
  bool in_reset_ = false;
  bool acc_ = false;
  Mode mode_ = Mode::array;
  bool security_mapped_ = false;

  Step step_ = Step::first;
  std::string_view sequence_;  ///< The name of the sequence under way,
  Time sequence_began_;
  unsigned cycles_ = 0;  ///< and its cycles so far.
  /// The sequence is forbidden and has been reported: it runs to its end, and does nothing.
  bool refused_ = false;
  /// A sequence went wrong and has been reported, so that its remaining cycles are not.
  bool lost_ = false;
  /// A recorded wave has not yet shown which mode the chip is in.
  bool adrift_ = false;
  std::uint8_t last_command_ = 0;
  std::uint32_t last_address_ = 0;

  std::uint32_t buffer_sector_ = 0;
  std::uint32_t writes_left_ = 0;
  Protection::Password attempt_{};
  Time last_attempt_ = Time::never();
  Program load_;
};

}  // namespace veriflash::nor
