// The device layer: what each command does, and how long it keeps the chip busy. It sees bytes, not
// edges. device.cpp takes commands apart, and device_address.cpp their addresses; device_read.cpp
// and device_write.cpp carry them out.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/model.hpp"
#include "spinand/commands.hpp"
#include "spinand/ecc_status.hpp"
#include "spinand/page_cache.hpp"
#include "spinand/part.hpp"
#include "spinand/registers.hpp"
#include "spinand/storage.hpp"

namespace veriflash::spinand {

/// The names of `DebugState::state`.
std::span<const std::string_view> state_names();

class Device {
 public:
  Device(const Part& part, Context& context);

  /// `history_unknown`: see `Setup::recorded`.
  void power_on(Time now, bool history_unknown);
  void power_off(Time now);
  /// When the chip stops being busy.
  Time deadline() const { return job_.end; }
  void advance(Time now) {
    if (job_.end <= now) finish_job(job_.end);
  }

  // A frame calls these in order.
  /// Null if the chip ignores the frame. `start` is when CS# fell.
  const Command* begin(std::uint8_t opcode, Time start, Time now);
  Shape shape() const;
  Time least_period() const;
  /// The address bits that the command looks at.
  std::uint32_t address_mask() const;
  /// `sent` is the whole address field, with 0 for a bit that is X or floating.
  void set_address(std::uint32_t sent, Time now);
  OutputByte next_byte() const;
  /// The host has clocked all of `next_byte()`.
  void byte_read(Time now);
  void byte_written(std::uint8_t value, Time now);
  /// CS# rose, and the command acts. `wp_low` is the level of WP#.
  void end(Time now, bool wp_low);
  /// The frame is lost: a command that acts when CS# rises does not.
  void cancel(Time now);
  /// A recorded chip answered `value` in place of `next_byte()`.
  void follow_byte(std::uint8_t value, Time now);
  /// A recorded chip is known to be ready.
  void follow_ready(Time now);

  bool hold_enabled() const { return registers_.pins_enabled(); }
  /// Whether WP# decides the outcome of the present command.
  bool consults_write_protect_pin() const;

  Storage& storage() { return storage_; }
  const Storage& storage() const { return storage_; }
  std::vector<Store> stores();
  DebugState debug() const;

 private:
  /// What keeps the chip busy. In the order of `state_names()`.
  enum class Task : std::uint8_t {
    none,
    power_up,  ///< Only when it hangs.
    page_read,
    cache_read,
    read_recovery,  ///< After a continuous read.
    program,
    otp_lock,
    fuse_program,
    link,
    erase,
    refusal,  ///< A program or erase that may not be done, on its way to P_FAIL or E_FAIL.
    reset,
  };

  struct Job {
    Task task = Task::none;
    const Command* command = nullptr;
    Time start;  ///< When CS# rose.
    Time end = Time::never();
    Place place;
    std::uint32_t address = 0;  ///< As the host gave it.
  };

  /// The command of the present or last frame.
  struct Transfer {
    const Command* command = nullptr;
    Time start;
    std::optional<std::uint32_t> address;  ///< Without the bits that the command ignores.
    std::uint32_t sent_address = 0;
    std::uint32_t cached_row = 0;  ///< What the cache held when it began.
    std::uint64_t bytes = 0;
    std::uint8_t last_written = 0;
    bool open = false;
    bool refused = false;   ///< A read of the cache while busy: it answers, with undefined data.
    bool reported = false;  ///< Its data has had a finding.
  };

  // device.cpp
  bool accepts(const Command& command, Time start, Time now);
  void check_read_recovery(const Command& command, Time start, Time now);
  void prepare_answer();
  void act(Time now, bool wp_low);
  void reset(Time now);
  std::uint8_t status() const;
  bool reads_status() const;
  bool busy() const { return job_.task != Task::none; }
  void start_job(Task task, Activity activity, BusyTime time, Time now, Place place = {});
  void finish_job(Time now);
  void abort_job(Time now);
  void ignore(Rule rule, Time now, std::string message, std::vector<std::string> notes = {});

  // device_address.cpp
  void check_column_bits(Time now);
  void check_row_bits(Time now);
  void check_link_bits(Time now);
  void check_dummy_bits(std::string_view what, std::uint32_t used, Time now);

  // device_log.cpp
  void log_job(Time now, std::string_view outcome, std::uint64_t length = 0);
  void log_transfer(Time now, std::string_view outcome = "ok");

  // device_read.cpp
  Place addressed_place() const {
    return {transfer_.address.value_or(0), registers_.otp_enabled()};
  }
  void read_power_on_page();
  void start_page_read(Time now);
  void start_cache_read(Time now);
  std::string_view finish_read(Time now);
  PageReport fetch(Place place);
  void deliver(const PageReport& report, Time now);
  void report_missing_page(Place place, Time now);
  bool streaming() const;
  std::uint32_t readable_bytes() const;
  void cache_byte_read(Time now);
  void end_continuous_read(Time now);
  void invalidate_cache(std::string_view cause);

  // device_write.cpp
  void clear_cache();
  void load_byte(std::uint8_t value, Time now);
  void check_discarded_load(Time now);
  bool require_write_enable(Time now);
  void start_program(Time now);
  void start_page_program(Place place, Time now);
  void start_erase(Time now);
  void start_link(Time now);
  bool refuse_locked_block(Place place, Time now);
  void refuse(Rule rule, Time now, const std::string& why, std::vector<std::string> notes = {});
  std::string_view finish_write(bool cut_short);

  const Part& part_;
  Context& context_;
  Checker& checker_;
  Registers registers_;
  Storage storage_;
  Job job_;
  Transfer transfer_;
  std::vector<std::uint8_t> answer_;  ///< To 9Fh, 7Ch, A5h or A9h.
  std::uint8_t opcode_ = 0;
  bool powered_ = false;

  bool write_enabled_ = false;
  bool write_enable_known_ = true;
  bool program_failed_ = false;
  bool erase_failed_ = false;
  EccStatus ecc_status_;

  PageCache cache_;
  Place cached_;  ///< The page that was last read into the cache.
  std::uint32_t column_ = 0;
  std::string_view undefined_since_;  ///< Why bytes of the cache are undefined; empty: no news.
  bool load_unused_ = false;  ///< No 10h and no read of the cache has followed the last load.
  std::vector<std::uint8_t> displaced_;  ///< The unused load that this 02h or 32h has cleared.
  bool power_on_read_due_ = false;
  std::optional<Place> fetched_;        ///< The page that the next 30h, 31h or 3Fh delivers.
  std::optional<PageReport> streamed_;  ///< A continuous read's next page, until the host reads it.
  Time recovery_start_ = Time::never();
  bool cont_cleared_ = false;  ///< Since `recovery_start_`.
};

}  // namespace veriflash::spinand
