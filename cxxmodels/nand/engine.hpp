// The operations that take time: what each die is doing, its cache, its status, and R/B#.
//
//   WE#    ‾‾\_/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
//   R/B#   ‾‾‾‾‾‾‾‾‾‾\___________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾   SR[6]: the task in front
//   SR[5]  ‾‾‾‾‾‾‾‾‾‾\____________________________/‾‾   and, in cache operations, the one behind it
//              | tWB |   tCBSY   |     tPROG      |
//              |     tRCBSY      |       tR       |   Reads count from WE#, and so include tWB
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nand/cells.hpp"
#include "nand/features.hpp"
#include "nand/part.hpp"

namespace veriflash::nand {

// The status register.
constexpr std::uint8_t kFailed = 0x01, kPreviousFailed = 0x02, kArrayReady = 0x20, kReady = 0x40,
                       kUnprotected = 0x80;

enum class Job {
  none,
  power_up,
  reset,
  identify,  ///< Parameter page or unique ID.
  feature,
  read,
  cache_read,  ///< Moves the fetched page to the cache.
  fetch,
  next_plane,
  cache_program,  ///< Moves the cache to the array's register.
  program,
  erase,
  lock_otp,
  burn_configuration,
  refusal,
};

struct Task {
  Job job = Job::none;
  std::string_view name;  ///< For the log.
  Time issued;            ///< When its first command came.
  std::vector<Target> targets;
  std::string_view outcome = "ok";
  std::optional<std::uint32_t> next_row;  ///< For a cache read, the page to fetch next.
  Time rb_falls_at = Time::never();       ///< When R/B# falls; never once it has.
  Time ends_at = Time::never();

  explicit operator bool() const { return job != Job::none; }
  bool holds_rb_low() const { return job != Job::none && rb_falls_at == Time::never(); }
};

/// What a die can put out.
struct Cache {
  enum class Content {
    none,
    page,
    parameter_page,
    unique_id,
    history_unknown  ///< Whatever it held when a recorded wave began.
  };

  Content content = Content::none;
  std::vector<std::uint8_t> bytes;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  bool partly_read = false;    ///< Since the column was set.
  std::string_view why_empty;  ///< "a reset emptied the cache"
};

struct Die {
  Task front;  ///< Holds R/B# low.
  Task back;   ///< A fetch or a program behind the cache.
  Cache cache;
  std::optional<std::uint32_t> fetched;  ///< The row that 31h or 3Fh would deliver.
  bool cache_reading = false;            ///< From 31h to 3Fh.
  bool cache_programming = false;        ///< From 15h to the next other operation.
  bool refused = false;
  std::array<std::uint8_t, kMaxPlanes> results{};  ///< SR[1:0] of each plane.
  Time ready_at = Time::never();                   ///< Until tRR has been measured.
};

/// It starts whatever it is given: `Decoder` has checked that the die is free.
class Engine {
 public:
  Engine(Context& context, const Part& part, Time tWB, Cells& cells, Features& features);

  /// Does what falls due up to and including `now`.
  void advance(Time now) {
    while (next_event_ <= now) run_next_event();
  }
  Time next_event() const { return next_event_; }
  bool ready() const { return ready_; }
  /// How long after the edge that starts an operation R/B# falls.
  Time busy_delay() const { return tWB_; }
  /// The same for the next power-on.
  Time power_on_delay() const;

  /// When the last operation was started, or never.
  Time last_started() const { return last_started_; }

  /// Power-up, reset, features and identification occupy all dies.
  const Task& chip_task() const { return chip_; }
  Die& die(unsigned index) { return dies_[index]; }
  const Die& die(unsigned index) const { return dies_[index]; }
  bool busy(unsigned die) const { return chip_ || dies_[die].front; }
  /// The task that keeps a die from taking commands, or else the one behind its cache.
  const Task& task_of(unsigned die) const;
  /// Says what that task is and when it ends, for a finding.
  std::string busy_note(unsigned die) const;
  /// Whether dies that were started over each other are still at work.
  bool interleaving() const { return interleaving_; }
  /// Without SR[7]'s share of WP#. Without a plane, a failure of either shows.
  std::uint8_t status(unsigned die, std::optional<unsigned> plane) const;

  void power_on(Time now, bool wait, bool power_up_seen);
  void power_off(Time now);
  /// `cause` names it in a finding: "a reset".
  void reset(Time now, std::string_view cause);
  /// Whether a program or an erase is under way.
  bool writing() const;

  void start_on_chip(Task task, BusyTime time, Time now);
  /// On the die of its first target.
  void start(Task task, Time now);
  /// Keeps the die busy for `time`, changes nothing, and leaves the status at 60h.
  void refuse(Task task, BusyTime time, Time now);
  void empty_cache(unsigned die, std::string_view why);

  // For recorded waves.
  void follow_ready(Time now);
  /// `status` was read from `die` by a strobe that began at `asked`.
  void follow_status(unsigned die, std::uint8_t status, Time asked, Time now);

 private:
  BusyTime program_time() const;
  Time cache_busy_end(const Die& die, BusyTime time, Time from);
  Time end_of(const Die& die, const Task& task, Time now);
  Time end_of_read(Time end, Time now) const;
  Time cache_programs_end() const;
  void occupy(Die& die, Task task, Time now);
  void begin_array_operation(Die& die, Job job);

  void run_next_event();
  void finish_chip_task(Time now);
  void finish_front(Die& die, Time now);
  void finish_back(Die& die, Time now);
  void finish_early(Die& die, Time now);
  void write_targets(Die& die, const Task& task, Time now);
  void load_cache(Die& die, std::uint32_t row);
  void power_on_read();

  void abort_all(Time now, std::string_view cause, std::string_view why_empty);
  void abort(const Task& task, bool begun, Time now, std::string_view cause);
  BusyTime reset_time() const;

  void refresh();
  void log(const Task& task, Time now, std::string_view outcome) const;

  Context& context_;
  const Part& part_;
  Time tWB_;
  Cells& cells_;
  Features& features_;
  Task chip_;
  std::vector<Die> dies_;
  Time next_event_ = Time::never();
  Time last_started_ = Time::never();
  Time last_ready_at_ = Time::never();
  std::uint64_t power_ons_ = 0;
  bool ready_ = true;
  bool interleaving_ = false;
};

}  // namespace veriflash::nand
