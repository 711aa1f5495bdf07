// Program, erase, the OTP lock, the fuses and the bad-block links (sections 14 to 16).
#include <utility>

#include "core/text.hpp"
#include "nand_common/protection.hpp"
#include "spinand/device.hpp"
#include "spinand/rules.hpp"

namespace veriflash::spinand {

void Device::clear_cache() {
  if (std::exchange(load_unused_, false)) {
    displaced_.assign(cache_.size(), 0xFF);
    for (std::uint32_t column = 0; column < cache_.size(); ++column) {
      if (cache_.loaded(column)) displaced_[column] = cache_.at(column).value;
    }
  }
  cache_.clear();
}

/// At the end of the frame, since a host that starts over with the same bytes loses nothing.
void Device::check_discarded_load(Time now) {
  std::uint32_t first = 0;
  std::uint32_t lost = 0;
  for (std::uint32_t column = 0; column < displaced_.size(); ++column) {
    if (displaced_[column] == 0xFF || displaced_[column] == cache_.at(column).value) continue;
    if (lost++ == 0) first = column;
  }
  if (lost == 0) return;
  checker_.report(Rule::load_discarded, now,
                  format("{} throws away {} that no 10h has programmed, from column {} on",
                         describe(*transfer_.command), counted(lost, "byte"), hex(first, 3)),
                  {"02h and 32h fill the cache with FFh first; add to a load with 84h or 34h"});
}

void Device::load_byte(std::uint8_t value, Time now) {
  load_unused_ = true;
  if (column_ < cache_.size()) return cache_.load(column_++, value);
  if (std::exchange(transfer_.reported, true)) return;
  checker_.report(Rule::write_past_end, now,
                  format("{} loads column {}, beyond the page's last column {}; the bytes from "
                         "there on are dropped",
                         describe(*transfer_.command), column_, cache_.size() - 1));
}

bool Device::require_write_enable(Time now) {
  if (!std::exchange(write_enable_known_, true)) write_enabled_ = true;
  if (write_enabled_) {
    fetched_.reset();
    return true;
  }
  ignore(Rule::no_write_enable, now, describe(*transfer_.command) + " is ignored, because WEL is 0",
         {"send 06h (write enable) first; every program, erase and reset clears WEL"});
  return false;
}

void Device::start_program(Time now) {
  if (!require_write_enable(now)) return;
  program_failed_ = false;
  const Place place = addressed_place();
  if (registers_.fuse_programming()) {
    if (registers_.fuses_locked()) {
      return refuse(Rule::otp_protected, now, "OTPRWSP has locked the configuration fuses");
    }
    start_job(Task::fuse_program, Activity::program, part_.busy.tPROG, now);
  } else if (place.otp && registers_.otp_protect()) {
    start_job(Task::otp_lock, Activity::program, part_.busy.tPROG, now);
  } else {
    start_page_program(place, now);
  }
}

void Device::start_page_program(Place place, Time now) {
  const auto name = [&] { return describe(place, part_.geometry); };
  if (!storage_.exists(place)) return refuse(Rule::address_range, now, name() + " does not exist");
  check_row_bits(now);
  if (place.otp && !part_.otp.holds(place.row)) {
    return refuse(Rule::otp_protected, now, name() + " is read-only");
  }
  if (place.otp && storage_.otp_locked()) {
    return refuse(Rule::otp_protected, now, "the OTP area is locked");
  }
  if (!place.otp && refuse_locked_block(place, now)) return;

  if (const std::size_t count = cache_.undefined_bytes(); count > 0 && !undefined_since_.empty()) {
    checker_.warn(Rule::cache_undefined, now,
                  format("{} is programmed from the cache, with {} undefined after {}", name(),
                         counted(count, "byte"), undefined_since_),
                  {"02h and 32h fill the cache with FFh first; 84h and 34h do not"});
  }
  const EccMode ecc = registers_.ecc_enabled() ? EccMode::on : EccMode::off;
  storage_.check_program(place, cache_, registers_.configuration_known() ? ecc : EccMode::unknown,
                         now);
  start_job(Task::program, Activity::program, part_.busy.tPROG, now, place);
}

void Device::start_erase(Time now) {
  if (!require_write_enable(now)) return;
  erase_failed_ = false;
  const Place place = addressed_place();
  if (place.otp) {
    return refuse(Rule::otp_protected, now, "OTPEN is 1, and the OTP area cannot be erased");
  }
  if (!storage_.exists(place)) {
    return refuse(Rule::address_range, now, describe(place, part_.geometry) + " does not exist");
  }
  check_row_bits(now);
  if (refuse_locked_block(place, now)) return;
  storage_.check_erase(place.row / part_.geometry.pages_per_block, now);
  start_job(Task::erase, Activity::erase, part_.busy.tERS, now, place);
}

void Device::start_link(Time now) {
  if (!require_write_enable(now)) return;
  program_failed_ = false;
  const std::uint32_t address = transfer_.address.value_or(0);
  for (const std::uint32_t block : {address >> 16, address & 0xFFFF}) {
    if (block >= part_.geometry.blocks) {
      return refuse(Rule::address_range, now, format("block {} does not exist", block));
    }
  }
  check_link_bits(now);
  if (storage_.links().full()) {
    return refuse(Rule::link_table_full, now,
                  format("the table of {} is full", counted(part_.links, "link")));
  }
  start_job(Task::link, Activity::program, part_.busy.tPROG, now,
            {(address >> 16) * part_.geometry.pages_per_block});
}

bool Device::refuse_locked_block(Place place, Time now) {
  const std::uint32_t block = place.row / part_.geometry.pages_per_block;
  if (!nand_common::block_locked(registers_.protection(), block, part_.geometry.blocks))
    return false;
  refuse(Rule::protected_block, now,
         format("block {} is locked (register A0h is {})", block, hex(registers_.protection())),
         registers_.protection_untouched()
             ? std::vector<std::string>{"every block is locked at power-up; write 00h to register "
                                        "A0h with 1Fh (set feature) to unlock them"}
             : std::vector<std::string>{});
  return true;
}

/// Table 15 defines the outcome, also for an invalid address, so this is a warning. It gives no
/// time, so the chip is busy for its shortest one.
void Device::refuse(Rule rule, Time now, const std::string& why, std::vector<std::string> notes) {
  const bool erase = transfer_.command->action == Action::block_erase;
  checker_.warn(rule, now,
                format("{} fails with {}: {}", describe(*transfer_.command),
                       erase ? "E_FAIL" : "P_FAIL", why),
                std::move(notes));
  const bool link = transfer_.command->action == Action::write_link;
  start_job(Task::refusal, Activity::other, part_.busy.tRST_idle, now,
            link ? Place{} : addressed_place());
}

/// Gives the outcome for the log.
std::string_view Device::finish_write(bool cut_short) {
  bool passed = true;
  switch (job_.task) {
    case Task::program:
      passed = storage_.program(job_.place, cache_.bytes(), registers_.ecc_enabled(), cut_short);
      break;
    case Task::erase:
      passed = storage_.erase(job_.place.row / part_.geometry.pages_per_block, cut_short);
      break;
    case Task::otp_lock:
      storage_.lock_otp();
      break;
    case Task::fuse_program:
      registers_.program_fuses();
      break;
    case Task::link:
      storage_.links().add(job_.address >> 16, job_.address & 0xFFFF);
      break;
    default:
      passed = false;
  }
  write_enabled_ = false;
  (job_.command->action == Action::block_erase ? erase_failed_ : program_failed_) = !passed;
  if (job_.task == Task::program) invalidate_cache("a program");
  if (job_.task == Task::refusal) return "protected";
  return passed ? "ok" : "failed";
}

}  // namespace veriflash::spinand
