#include "spinand/device.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {
namespace {

// The status register (Table 2).
constexpr std::uint8_t kCrbsy = 0x80, kBbmtF = 0x40, kPFail = 0x08, kEFail = 0x04, kWel = 0x02,
                       kOip = 0x01;
constexpr unsigned kEccShift = 4;

constexpr bool allowed_while_busy(Action action) {
  return action == Action::get_feature || action == Action::read_status || action == Action::reset;
}

}  // namespace

Device::Device(const Part& part, Context& context)
    : part_(part),
      context_(context),
      checker_(context.checker),
      registers_(context.checker),
      storage_(part, context),
      cache_(part.geometry.raw_page_bytes()) {}

void Device::power_on(Time now, bool history_unknown) {
  powered_ = true;
  registers_.power_on(history_unknown);
  write_enabled_ = program_failed_ = erase_failed_ = false;
  write_enable_known_ = !history_unknown;
  ecc_status_ = {};
  power_on_read_due_ = true;
  recovery_start_ = Time::never();
  fetched_.reset();
  if (history_unknown) fetched_ = Place{};
  if (context_.faults.hangs(Activity::power_up)) {
    job_.task = Task::power_up;
    job_.start = now;
  }
}

void Device::power_off(Time now) {
  abort_job(now);
  powered_ = false;
}

// Frames.

const Command* Device::begin(std::uint8_t opcode, Time start, Time now) {
  if (std::exchange(power_on_read_due_, false)) read_power_on_page();
  opcode_ = opcode;
  transfer_ = {};
  transfer_.command = find_command(opcode);
  transfer_.start = start;
  transfer_.cached_row = cached_.row;
  if (transfer_.command == nullptr) {
    std::vector<std::string> notes;
    if (const std::string_view hint = meaning_elsewhere(opcode); !hint.empty()) {
      notes.emplace_back(hint);
    }
    checker_.report(Rule::unknown_command, now,
                    hex(opcode) + " is not a command of this chip; the frame is ignored", notes);
    context_.log({start, now, "unknown-command", opcode, 0, "ignored"});
    return nullptr;
  }
  // If this 10h comes to nothing, that is the mistake, and not the load that starts over.
  if (transfer_.command->action == Action::program_execute) load_unused_ = false;
  displaced_.clear();
  if (!accepts(*transfer_.command, start, now)) return nullptr;
  transfer_.open = true;
  column_ = 0;
  prepare_answer();
  return transfer_.command;
}

bool Device::accepts(const Command& command, Time start, Time now) {
  if (command.needs_quad() && registers_.pins_enabled()) {
    ignore(Rule::quad_disabled, now, describe(command) + " is ignored, because QE is 0",
           {"QE is bit 0 of register B0h, and returns to 0 at every power-up"});
    return false;
  }
  // Where a wave lacks SO, the host may have been told that the chip is ready.
  if (checker_.tally(Rule::command_while_busy).muted && command.action != Action::get_feature) {
    follow_ready(now);
  }
  if (allowed_while_busy(command.action)) return true;
  check_read_recovery(command, start, now);
  if (!busy() || job_.task == Task::read_recovery) return true;

  const bool answers = command.action == Action::read_from_cache;
  const std::string message = format("{} arrives while the chip is busy, and {}", describe(command),
                                     answers ? "reads undefined data" : "is ignored");
  const std::string note = format(
      "{} began at {}; wait for {} to be 0", job_.command ? describe(*job_.command) : "power-up",
      in_ns(job_.start), job_.task == Task::cache_read ? "CRBSY" : "OIP");
  if (answers) {
    checker_.report(Rule::command_while_busy, now, message, {note});
    transfer_.refused = true;
  } else {
    ignore(Rule::command_while_busy, now, message, {note});
  }
  return answers;
}

/// Linux goes on at once after a continuous read: it reads the ECC status, clears CONT and sends
/// its next command, perhaps with CONT set again. So whatever comes within tRST is obeyed.
void Device::check_read_recovery(const Command& command, Time start, Time now) {
  if (recovery_start_ == Time::never() || command.action == Action::set_feature ||
      command.action == Action::read_ecc_status) {
    return;
  }
  const Time since = std::exchange(recovery_start_, Time::never());
  const Time limit = part_.busy.tRST_read.maximum;
  if (!cont_cleared_ || start - since >= limit) {
    checker_.require(Rule::tRST, since, start);
  } else {
    checker_.warn(Rule::tRST, start,
                  format("{} comes {} after a continuous read, at least {} required",
                         describe(command), in_ns(start - since), in_best_unit(limit)),
                  {"CONT was cleared in between, as Linux does"});
  }
  if (job_.task == Task::read_recovery) finish_job(now);
}

void Device::prepare_answer() {
  switch (transfer_.command->action) {
    case Action::read_id:
      answer_ = part_.id;
      break;
    case Action::read_ecc_status:
      answer_ = {ecc_status_.counts()};
      break;
    case Action::read_links:
      answer_ = storage_.links().table();
      break;
    case Action::read_ecc_warning:
      answer_.clear();
      if (const auto& rows = ecc_status_.warning_rows()) {
        for (const std::uint32_t row : {rows->last, rows->first}) {
          for (const int shift : {16, 8, 0})
            answer_.push_back(static_cast<std::uint8_t>(row >> shift));
        }
      }
      break;
    default:
      break;
  }
}

Shape Device::shape() const {
  return shape_of(*transfer_.command, registers_.nor_like(), registers_.continuous());
}

Time Device::least_period() const {
  Time period = part_.fC;
  if (streaming()) period = part_.fC_continuous_read;
  if (opcode_ == kReadFromCache && registers_.nor_like()) {
    period = std::max(period, part_.fC_nor_read);
  }
  return period;
}

OutputByte Device::next_byte() const {
  switch (transfer_.command->action) {
    case Action::read_from_cache:
      if (column_ >= readable_bytes()) return kUndefinedByte;
      return transfer_.refused ? kUndefinedByte : cache_.at(column_);
    case Action::get_feature:
    case Action::read_status:
      if (reads_status()) return {status()};
      return {registers_.get(transfer_.address.value_or(0)).value_or(0)};
    default:
      return transfer_.bytes < answer_.size() ? OutputByte{answer_[transfer_.bytes]}
                                              : kUndefinedByte;
  }
}

void Device::byte_read(Time now) {
  ++transfer_.bytes;
  if (transfer_.command->action == Action::read_from_cache && !transfer_.refused) {
    cache_byte_read(now);
  }
}

void Device::byte_written(std::uint8_t value, Time now) {
  ++transfer_.bytes;
  transfer_.last_written = value;
  if (transfer_.command->action != Action::set_feature) load_byte(value, now);
}

void Device::end(Time now, bool wp_low) {
  transfer_.open = false;
  act(now, wp_low);
}

void Device::cancel(Time now) {
  transfer_.open = false;
  transfer_.reported = true;  // Whatever lost the frame is the mistake, not where it ends.
  if (transfer_.command->shape.data == Data::in) load_unused_ = false;
  log_transfer(now, "aborted");
  if (streaming()) end_continuous_read(now);
}

void Device::act(Time now, bool wp_low) {
  switch (transfer_.command->action) {
    case Action::set_feature: {
      const auto address = static_cast<std::uint8_t>(transfer_.address.value_or(0));
      const bool taken = registers_.set(address, transfer_.last_written, wp_low, now);
      cont_cleared_ |= !registers_.continuous();
      return log_transfer(now, taken ? "ok" : "ignored");
    }
    case Action::write_enable:
    case Action::write_disable:
      write_enabled_ = transfer_.command->action == Action::write_enable;
      write_enable_known_ = true;
      return log_transfer(now);
    case Action::program_load:
      check_discarded_load(now);
      return log_transfer(now);
    case Action::read_from_cache:
      load_unused_ = false;  // A host may try its bus by loading the cache and reading it back.
      log_transfer(now, transfer_.refused ? "undefined" : "ok");
      if (streaming()) end_continuous_read(now);
      return;
    case Action::page_read:
      return start_page_read(now);
    case Action::cache_read_random:
    case Action::cache_read_sequential:
    case Action::cache_read_end:
      return start_cache_read(now);
    case Action::program_execute:
      return start_program(now);
    case Action::block_erase:
      return start_erase(now);
    case Action::write_link:
      return start_link(now);
    case Action::reset:
      return reset(now);
    default:
      return log_transfer(now);
  }
}

void Device::reset(Time now) {
  const BusyTimes& times = part_.busy;
  BusyTime time = times.tRST_idle;
  bool writing = false;
  switch (job_.task) {
    case Task::power_up:
      return log_transfer(now, "ignored");
    case Task::page_read:
    case Task::cache_read:
    case Task::read_recovery:
      time = times.tRST_read;
      break;
    case Task::program:
    case Task::otp_lock:
    case Task::fuse_program:
    case Task::link:
      time = times.tRST_program;
      writing = true;
      break;
    case Task::erase:
      time = times.tRST_erase;
      writing = true;
      break;
    default:
      break;
  }
  if (writing) {
    checker_.report(Rule::aborted, now, "FFh (reset) cuts " + describe(*job_.command) + " short",
                    {"it began at " + in_ns(job_.start)});
  }
  // A second reset does not hurry the first.
  const Time earlier_end = job_.task == Task::reset ? job_.end : now;
  abort_job(now);
  write_enabled_ = program_failed_ = erase_failed_ = false;
  write_enable_known_ = true;
  if (!registers_.continuous()) ecc_status_ = {};
  fetched_.reset();
  recovery_start_ = Time::never();
  invalidate_cache("a reset");
  start_job(Task::reset, Activity::reset, time, now);
  job_.end = std::max(job_.end, earlier_end);
}

void Device::follow_ready(Time now) {
  if (!busy()) return;
  recovery_start_ = Time::never();
  finish_job(now);
}

void Device::follow_byte(std::uint8_t value, Time now) {
  if (reads_status()) {
    if ((value & (kOip | kCrbsy)) == 0) follow_ready(now);
  } else if (transfer_.command->action == Action::get_feature) {
    registers_.learn(static_cast<std::uint8_t>(transfer_.address.value_or(0)), value);
  }
}

bool Device::consults_write_protect_pin() const {
  return transfer_.command->action == Action::set_feature &&
         transfer_.address == kProtectionRegister && registers_.heeds_write_protect_pin();
}

bool Device::reads_status() const {
  const Action action = transfer_.command->action;
  return action == Action::read_status ||
         (action == Action::get_feature && transfer_.address == kStatusRegister);
}

std::uint8_t Device::status() const {
  unsigned bits = ecc_status_.bits() << kEccShift;
  if (job_.task == Task::cache_read) bits |= kCrbsy;
  if (part_.links > 0 && storage_.links().full()) bits |= kBbmtF;
  if (program_failed_) bits |= kPFail;
  if (erase_failed_) bits |= kEFail;
  if (write_enabled_) bits |= kWel;
  if (busy()) bits |= kOip;
  return static_cast<std::uint8_t>(bits);
}

// Jobs.

void Device::start_job(Task task, Activity activity, BusyTime time, Time now, Place place) {
  job_ = {task,  transfer_.command,
          now,   now + context_.duration(activity, time),
          place, transfer_.address.value_or(0)};
}

void Device::finish_job(Time now) {
  switch (job_.task) {
    case Task::none:
    case Task::power_up:
    case Task::read_recovery:
      break;
    case Task::reset:
      log_job(now, "ok");
      break;
    case Task::page_read:
    case Task::cache_read:
      log_job(now, finish_read(now));
      break;
    default: {
      const std::size_t loaded = job_.task == Task::program ? cache_.loaded_bytes() : 0;
      log_job(now, finish_write(false), loaded);
    }
  }
  job_ = {};
}

void Device::abort_job(Time now) {
  if (job_.task == Task::program || job_.task == Task::erase) finish_write(true);
  if (job_.command != nullptr && job_.task != Task::read_recovery) log_job(now, "aborted");
  job_ = {};
}

void Device::ignore(Rule rule, Time now, std::string message, std::vector<std::string> notes) {
  checker_.report(rule, now, std::move(message), std::move(notes));
  log_transfer(now, "ignored");
}

std::vector<Store> Device::stores() {
  std::vector<Store> all = storage_.stores();
  all.push_back(registers_.store());
  return all;
}

}  // namespace veriflash::spinand
