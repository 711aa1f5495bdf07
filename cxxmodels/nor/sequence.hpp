// The command sequence that is under way, and the findings for one that goes wrong. A mistake is
// reported once: the cycles that follow it are dropped in silence, until a new command begins.
#pragma once

#include <utility>

#include "nor/commands.hpp"
#include "nor/journal.hpp"
#include "nor/rules.hpp"

namespace veriflash::nor {

/// The cycle that the chip waits for. The decoder relies on the order of these groups.
// clang-format off
enum class Step : std::uint8_t {
  first, unlock2, command, program_data,
  erase_unlock1, erase_unlock2, erase_command,
  buffer_count, buffer_data, buffer_confirm,
  set_exit_confirm, set_data, set_erase_confirm,
  password_count, password_data, password_confirm
};
// clang-format on

class Sequence {
 public:
  Sequence(Checker& checker, Journal& journal) : checker_(checker), journal_(journal) {}

  Step step() const { return step_; }
  /// Gives the step, and ends the sequence unless `expect` follows.
  Step take_step() { return std::exchange(step_, Step::first); }
  void expect(Step step) { step_ = step; }
  void count(const Cycle& cycle);
  /// Names the sequence, now that a cycle has shown which one it is.
  void begin(Step next, std::string_view name);
  Time began() const { return began_; }

  /// Refuses the sequence unless `restriction` is empty. It then runs to its end and does nothing.
  bool allowed(std::string_view name, const Cycle& cycle, std::string_view restriction);
  bool refused() const { return refused_; }

  /// Drops a write. Only the first of a run of dropped writes is a finding.
  void drop(Rule rule, const Cycle& cycle, std::string message,
            std::vector<std::string> notes = {});
  bool dropping() const { return dropping_; }
  void set_dropping(bool dropping) { dropping_ = dropping; }
  /// No dropped write is a finding while a recorded wave has not shown the chip's mode.
  void set_history_unknown(bool unknown) { history_unknown_ = unknown; }

  void broken(const Cycle& cycle, const std::string& expected);
  void broken(const Cycle& cycle, std::uint8_t code, CommandAddress place);
  /// Drops a cycle if it has the address that the other bus width would need.
  bool wrong_width(const Cycle& cycle, CommandAddress place);
  bool is_unlock2(const Cycle& cycle);

 private:
  Checker& checker_;
  Journal& journal_;

  Step step_ = Step::first;
  std::string_view name_;
  Time began_;
  unsigned cycles_ = 0;
  bool refused_ = false;
  bool dropping_ = false;
  bool history_unknown_ = false;
};

}  // namespace veriflash::nor
