// The chip behind the bus: it turns command, address, data and read cycles into operations.
//
// device.cpp admits commands and device_cycles.cpp collects the cycles after them;
// device_reads.cpp and device_writes.cpp do what they ask for.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/model.hpp"
#include "nand/cells.hpp"
#include "nand/commands.hpp"
#include "nand/engine.hpp"
#include "nand/features.hpp"
#include "nand/rules.hpp"

namespace veriflash::nand {

/// What a read cycle puts out.
struct Word {
  std::uint16_t value = 0;
  std::uint16_t undefined = 0xFFFF;  ///< The lanes that carry nothing.

  bool defined() const { return undefined != 0xFFFF; }
};

enum class Level { low, high, unknown };

/// The names of `DebugState::state`.
std::span<const std::string_view> state_names();

class Device {
 public:
  Device(Context& context, const Part& part, const AcTable& ac);

  /// `witnessed` as in `Features::power_on`.
  void power_on(Time now, bool pt_high, bool wait, bool witnessed);
  void power_off(Time now);
  void write_protect(Level wp, Time now);

  // Write cycles.
  void command(Opcode opcode, Time now);
  void address(std::uint8_t byte, Time now);
  void data(std::uint16_t word, Time now);
  /// A cycle that means nothing, and has been reported. Its sequence is lost.
  void garbled() { drop_sequence(); }
  /// Whether a data cycle now loads the page, and so uses all lanes and starts nothing.
  bool loading() const { return sequence_.open && loads_data(sequence_.opener); }

  // Read cycles.
  /// What the next one gives, while WP# is at `wp`.
  Word peek(Level wp) const;
  void read(Time now);
  /// The rule for the gap from the last write cycle to a read.
  Rule rule_before_read() const { return gap_rule(Rule::tWHR, ac_.tWHR, column_changed_); }
  /// Whether the output is the status register, which changes while RE# stays low.
  bool shows_status() const { return output_ == Output::status; }
  /// Logs the reads since the last write cycle.
  void end_data_out();
  void follow_status(std::uint8_t status, Time asked, Time now);

  Engine& engine() { return engine_; }
  const Engine& engine() const { return engine_; }
  Cells& cells() { return cells_; }
  const Cells& cells() const { return cells_; }
  std::vector<Store> stores();
  DebugState debug() const;

 private:
  /// A command and the address and data cycles after it.
  struct Sequence {
    Opcode opener = Opcode::reset;
    bool open = false;  ///< Waits for more cycles.
    Time began;
    unsigned needed = 0;  ///< Address cycles.
    unsigned cycles = 0;
    std::uint64_t address = 0;
    Time addressed_at = Time::never();
    std::uint32_t row = 0;
    std::uint32_t column = 0;
    unsigned words = 0;  ///< Data cycles.
    std::uint8_t first_word = 0;
    bool overflowed = false;
    bool disturbed = false;  ///< By an unknown command, perhaps a mistyped confirm.
  };

  /// A program or an erase that is being put together.
  struct Write {
    Job job = Job::none;
    Time began;
    std::vector<Target> targets;
    bool awaits_plane = false;  ///< Between the halves of a two-plane operation.
    bool wp_was_low = false;
  };

  /// A short answer that does not pass through the cache.
  struct Reply {
    std::vector<std::uint8_t> bytes;
    std::optional<std::uint8_t> filler;  ///< What follows the bytes.
    std::size_t position = 0;
  };

  /// A 00h that ended a status poll too soon. It is a mistake only if the host builds on it.
  struct EarlyReturn {
    Time at;
    std::string note;
  };

  enum class Output { none, status, cache, reply };

  static bool loads_data(Opcode opener) {
    return opener == Opcode::program || opener == Opcode::program_second_plane ||
           opener == Opcode::random_data_in;
  }

  /// One gap has one rule: after a column change it is tCCS, unless the `usual` one asks for more.
  Rule gap_rule(Rule usual, Time limit, bool column_changed) const {
    return column_changed && ac_.tCCS >= limit ? Rule::tCCS : usual;
  }

  // device.cpp
  bool powering_up(std::string_view cycle, Time now);
  bool continues_sequence(Opcode opcode) const;
  std::optional<unsigned> die_in_the_way(Opcode opcode) const;
  bool free_for(Opcode opcode, unsigned die) const;
  bool admit(Opcode opcode, Time now);
  void refuse_as_busy(Opcode opcode, unsigned die, Time now);
  void refuse_early_return(Time now);
  void obey(Opcode opcode, Time now);
  void open(Opcode opcode, Time now);
  void leave_sequence(Opcode next, Time now);
  void reject(Rule rule, Time now, std::string message, std::vector<std::string> notes = {});
  void drop_sequence();
  /// "the chip" or "die 1"
  std::string who(unsigned die) const;
  std::string busy_note(unsigned die) const;

  // device_cycles.cpp
  bool addressed(std::string_view cycle, Time now);
  void on_address_complete(Time now);
  std::uint32_t take_bits(std::uint64_t value, std::uint32_t count, std::string_view what,
                          Time now);
  bool take_row(Time now);
  bool check_column(Time now);

  // device_reads.cpp
  void read_status(Time now);
  void read_status_enhanced(Time now);
  void read_id(Time now);
  void read_protection(Time now);
  void read_identity(Time now);
  void get_feature(Time now);
  void read_page(Time now);
  void read_cache(Opcode opcode, Time now);
  void change_column(Time now);
  void check_cache_read_ended(unsigned die, Time now);
  void show(Output output);
  void show_reply(std::vector<std::uint8_t> bytes, std::optional<std::uint8_t> filler);
  Word cache_word() const;
  void report_bad_read(Time now);
  void trust_host(Time now);

  // device_writes.cpp
  void check_between_planes(Opcode opcode, Time now);
  void open_write(Job job, Time now);
  bool add_target(Time now);
  void clear_caches_for_program(Time now);
  void check_data_delay(Time now);
  void load(std::uint16_t word, Time now);
  void set_feature(Time now);
  bool queue_plane(Opcode opcode, Time now);
  void confirm_program(Opcode opcode, Time now);
  void confirm_otp_program(Task task, Time now);
  bool check_otp_row(std::uint32_t row, Time now);
  void confirm_erase(Time now);
  Task take_write(Job job, std::string_view one_plane, std::string_view two_planes);
  bool refused_by_wp(Task& task, bool wp_was_low, Time now);
  bool refused_by_lock(Task& task, Time now);

  Context& context_;
  Checker& checker_;
  const Part& part_;
  const AcTable& ac_;
  const std::uint32_t columns_;
  Features features_;
  Cells cells_;
  Engine engine_;

  Level wp_ = Level::unknown;
  Opcode last_command_ = Opcode::read;
  std::uint32_t last_address_ = 0;
  unsigned die_ = 0;  ///< The die that was addressed last.
  Sequence sequence_;
  Write write_;
  Time measured_start_ = Time::never();  ///< The last start of an operation that tWB has seen.

  Output output_ = Output::none;
  Output data_output_ = Output::cache;  ///< What 00h returns to.
  std::optional<unsigned> status_plane_;
  bool status_contended_ = false;
  Reply reply_;
  bool resumed_ = false;
  std::optional<EarlyReturn> early_return_;
  bool column_changed_ = false;  ///< The last command was an E0h that the chip obeyed.
  Operation data_out_;           ///< The reads since the last write cycle, for the log.

  // One mistake makes one finding.
  bool skipping_ = false;         ///< The rest of a rejected sequence is dropped in silence.
  bool skipped_address_ = false;  ///< That sequence had an address, so a 31h belongs to it.
  bool reads_excused_ = false;    ///< The command that should have given data was rejected.
  std::optional<Rule> last_bad_read_;
};

}  // namespace veriflash::nand
