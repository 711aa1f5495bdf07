// The write state machine: it runs, suspends and interrupts programs and erases, and makes their
// status bits and RY/BY#. The decoder decides whether a command is allowed.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/times.hpp"
#include "nor/cells.hpp"
#include "nor/commands.hpp"
#include "nor/journal.hpp"

namespace veriflash::nor {

/// The bytes of one program operation.
struct Program {
  std::string_view name;
  SparseArray* target = nullptr;  ///< Null if protection refuses it.
  std::uint32_t offset = 0;       ///< Where `bytes` go in the target.
  std::uint32_t size = 0;
  std::uint32_t address = 0;       ///< The first address written,
  std::uint32_t last_address = 0;  ///< and the last, which Data# polling reads.
  bool polled_in_place = false;    ///< Q7 is valid at `last_address` alone.
  std::uint32_t length = 0;        ///< The bytes written.
  std::uint8_t last_data = 0xFF;
  bool fails = false;
  std::array<std::uint8_t, Part::kMaxBufferBytes> bytes{};

  /// Starts afresh, with `count` bytes of FFh for offset `from`.
  void open(std::string_view operation, std::uint32_t from, std::uint32_t count,
            std::uint32_t first_address);
  /// Puts the data of `cycle` at `bytes[index]`.
  void put(const Cycle& cycle, std::uint32_t index);
};

class Engine {
 public:
  enum class Phase : std::uint8_t {
    idle,
    programming,
    erase_window,
    erasing,
    program_failed,
    erase_failed,
    buffer_aborted
  };
  enum class Erase : std::uint8_t { sectors, chip, spbs };

  Engine(Context& context, const Part& part, Cells& cells, Journal& journal);

  Phase phase() const { return phase_; }
  bool busy() const { return phase_ != Phase::idle; }
  bool erase_suspended() const { return erase_timer_.suspended; }
  bool program_suspended() const { return program_timer_.suspended; }
  bool suspended() const { return erase_suspended() || program_suspended(); }
  bool suspending() const { return suspend_at_ != Time::never(); }
  Erase erase_kind() const { return erase_kind_; }
  bool erases(std::uint32_t sector) const { return chosen_[sector]; }
  const Program& program() const { return program_; }
  /// The name of the operation that keeps the chip busy, and when it began.
  std::string_view activity() const;
  Time busy_since() const { return erasing() ? erase_timer_.began : program_timer_.began; }
  std::string busy_note() const;
  /// When the last sector was added; never once the erase has been suspended.
  Time window_opened() const { return window_opened_; }

  /// When `advance` next has something to do.
  Time next() const { return next_; }
  void advance(Time now);

  bool ready(Time now) const { return now >= recovered_at_ && (!busy() || now < busy_from_); }
  /// The next time at which `ready` or the status may change.
  Time next_change(Time now) const {
    Time next = next_;
    if (now < busy_from_) next = earlier(next, busy_from_);
    if (now < recovered_at_) next = earlier(next, recovered_at_);
    return next;
  }
  /// When RY/BY# is released after a reset or power-up.
  Time recovered_at() const { return recovered_at_; }
  bool hung() const { return recovered_at_ == Time::never(); }

  /// What `address` reads while `busy()`.
  Reading status(std::uint32_t address) const;

  void start_program(const Program& program, BusyTime time, Time now);
  void abort_buffer(const Program& program, Time now);

  /// Opens the sector erase window, or keeps it open for another Tbal.
  void open_window(std::uint32_t sector, Time now);
  void add_sector(std::uint32_t sector);
  /// A write that begins inside the window belongs to it, however late it ends.
  void hold_window(bool held);
  void cancel_window(Time now);
  /// Erases the sectors that were chosen.
  void start_chip_erase(Time now);
  /// `spbs` is null if they are locked.
  void start_spb_erase(SparseArray* spbs, Time now);

  void suspend(Time now);
  void resume(Time now);
  /// Ends a failure or a buffer abort.
  void clear_failure();
  /// RESET#: interrupts whatever runs or is suspended.
  void reset(Time now);
  void power_off(Time now);
  void power_on();

  // For recorded waves.
  /// Ends the wait that keeps RY/BY# low.
  void finish_early(Time now);
  /// Whether Q7 of `bus`, read at `address`, shows that the operation is over.
  bool polled_done(std::uint32_t address, std::uint16_t bus) const;
  void fail_now(Time now);

 private:
  struct Timer {
    Time began;
    Time total;
    Time ends = Time::never();  ///< Never while it is hung or makes no progress.
    Time left;                  ///< As of the last suspend or resume.
    Time resumed = Time::never();
    bool suspended = false;

    void run(Time from, Time duration);
    Time remaining(Time now) const { return ends == Time::never() ? left : ends - now; }
  };

  bool erasing() const {
    return phase_ == Phase::erase_window || phase_ == Phase::erasing ||
           phase_ == Phase::erase_failed;
  }
  bool running() const { return phase_ == Phase::programming || phase_ == Phase::erasing; }
  Timer& timer() { return phase_ == Phase::programming ? program_timer_ : erase_timer_; }

  void enter(Phase phase, Time now);
  void schedule();
  void begin_erase(Erase kind, Time now);
  void close_window(Time now);
  void pause(Time now);
  void finish(Time now);
  void finish_program(Time now);
  void finish_erase(Time now);
  bool q7_valid_at(std::uint32_t address) const;
  void interrupt(Time now, std::string_view cause);
  void interrupt_program(Time now, std::string_view cause);
  void interrupt_erase(Time now, std::string_view cause);
  void report_abort(Time now, std::string_view cause, std::string_view name, const Timer& clock,
                    const std::string& effect);
  void clear_sectors();
  void log_program(Time now, std::string_view outcome);
  void log_erase(Time now, std::string_view outcome);
  void log_sector(std::uint32_t sector, Time now, std::string_view outcome);

  Context& context_;
  const Part& part_;
  Cells& cells_;
  Journal& journal_;

  Phase phase_ = Phase::idle;
  Time next_ = Time::never();
  Time busy_from_;
  Time recovered_at_;
  Time suspend_at_ = Time::never();

  Timer program_timer_;
  Timer erase_timer_;
  Erase erase_kind_ = Erase::sectors;
  Time window_opened_ = Time::never();
  bool window_held_ = false;
  bool erase_must_fail_ = false;
  std::uint32_t first_sector_ = 0;
  std::vector<std::uint32_t> sectors_;  ///< In the order in which they are erased.
  std::vector<bool> chosen_;
  SparseArray* spbs_ = nullptr;
  Program program_;
};

}  // namespace veriflash::nor
