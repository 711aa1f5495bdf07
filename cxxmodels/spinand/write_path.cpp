#include "spinand/write_path.hpp"

#include <utility>

#include "core/text.hpp"
#include "nand_common/protection.hpp"

namespace veriflash::spinand {

void WritePath::clear_status(bool history_unknown) {
  write_enabled_ = program_failed_ = erase_failed_ = false;
  if (history_unknown) write_enabled_.reset();
}

unsigned WritePath::status() const {
  return (program_failed_ ? kPFail : 0) | (erase_failed_ ? kEFail : 0) |
         (write_enabled_.value_or(false) ? kWel : 0);
}

void WritePath::on_opcode(Action action) {
  // If this 10h comes to nothing, that is the mistake, and not the load that starts over.
  if (action == Action::program_execute) release_load();
  discarded_.clear();
}

void WritePath::begin_load(const Transfer& transfer) {
  column_ = transfer.address.value_or(0);
  past_end_reported_ = false;
  if (transfer.action() != Action::program_load) return;
  if (std::exchange(load_unused_, false)) {
    discarded_.assign(cache_.size(), 0xFF);
    for (std::uint32_t column = 0; column < cache_.size(); ++column) {
      if (cache_.loaded(column)) discarded_[column] = cache_.at(column).value;
    }
  }
  cache_.clear();
}

/// At the end of the frame, since a host that starts over with the same bytes loses nothing.
void WritePath::check_discarded_load(const Transfer& transfer, Time now) {
  std::uint32_t first = 0;
  std::uint32_t lost = 0;
  for (std::uint32_t column = 0; column < discarded_.size(); ++column) {
    if (discarded_[column] == 0xFF || discarded_[column] == cache_.at(column).value) continue;
    if (lost++ == 0) first = column;
  }
  if (lost == 0) return;
  checker_.report(Rule::load_discarded, now,
                  format("{} throws away {} that no 10h has programmed, from column {} on",
                         describe(*transfer.command), counted(lost, "byte"), hex(first, 3)),
                  {"02h and 32h fill the cache with FFh first; add to a load with 84h or 34h"});
}

void WritePath::load_byte(const Transfer& transfer, std::uint8_t value, Time now) {
  load_unused_ = true;
  if (column_ < cache_.size()) return cache_.load(column_++, value);
  if (std::exchange(past_end_reported_, true)) return;
  checker_.report(Rule::write_past_end, now,
                  format("{} loads column {}, beyond the page's last column {}; the bytes from "
                         "there on are dropped",
                         describe(*transfer.command), column_, cache_.size() - 1));
}

bool WritePath::require_write_enable(const Transfer& transfer, Time now) {
  write_enabled_ = write_enabled_.value_or(true);
  if (*write_enabled_) return true;
  checker_.report(Rule::no_write_enable, now,
                  describe(*transfer.command) + " is ignored, because WEL is 0",
                  {"send 06h (write enable) first; every program, erase and reset clears WEL"});
  return false;
}

void WritePath::start(const Transfer& transfer, Time now) {
  const bool erase = transfer.action() == Action::block_erase;
  (erase ? erase_failed_ : program_failed_) = false;
  if (erase) return start_erase(transfer, now);
  transfer.action() == Action::write_link ? start_link(transfer, now)
                                          : start_program(transfer, now);
}

void WritePath::start_program(const Transfer& transfer, Time now) {
  if (registers_.fuse_programming()) {
    if (registers_.fuses_locked()) {
      return refuse(transfer, Rule::otp_protected, now,
                    "OTPRWSP has locked the configuration fuses");
    }
    engine_.start(Task::fuse_program, part_.busy.tPROG, transfer, now);
  } else if (transfer.otp && registers_.otp_protect()) {
    engine_.start(Task::otp_lock, part_.busy.tPROG, transfer, now);
  } else {
    start_page_program(transfer, now);
  }
}

void WritePath::start_page_program(const Transfer& transfer, Time now) {
  const Place place = transfer.place();
  const auto name = [&] { return describe(place, part_.geometry); };
  if (!cells_.exists(place)) {
    return refuse(transfer, Rule::address_range, now, name() + " does not exist");
  }
  check_address_bits(transfer, part_.geometry, checker_, now);
  if (place.otp && !part_.otp.holds(place.row)) {
    return refuse(transfer, Rule::otp_protected, now, name() + " is read-only");
  }
  if (place.otp && cells_.otp_locked()) {
    return refuse(transfer, Rule::otp_protected, now, "the OTP area is locked");
  }
  if (!place.otp && refuse_locked_block(transfer, now)) return;

  if (const std::size_t count = cache_.undefined_bytes();
      count > 0 && !cache_.undefined_since().empty()) {
    checker_.warn(Rule::cache_undefined, now,
                  format("{} is programmed from the cache, with {} undefined after {}", name(),
                         counted(count, "byte"), cache_.undefined_since()),
                  {"02h and 32h fill the cache with FFh first; 84h and 34h do not"});
  }
  const EccMode ecc = registers_.ecc_enabled() ? EccMode::on : EccMode::off;
  cells_.check_program(place, cache_, registers_.configuration_known() ? ecc : EccMode::unknown,
                       now);
  engine_.start(Task::program, part_.busy.tPROG, transfer, now, place, cache_.loaded_bytes());
}

void WritePath::start_erase(const Transfer& transfer, Time now) {
  const Place place = transfer.place();
  if (place.otp) {
    return refuse(transfer, Rule::otp_protected, now,
                  "OTPEN is 1, and the OTP area cannot be erased");
  }
  if (!cells_.exists(place)) {
    return refuse(transfer, Rule::address_range, now,
                  describe(place, part_.geometry) + " does not exist");
  }
  check_address_bits(transfer, part_.geometry, checker_, now);
  if (refuse_locked_block(transfer, now)) return;
  cells_.check_erase(place.row / part_.geometry.pages_per_block, now);
  engine_.start(Task::erase, part_.busy.tERS, transfer, now, place);
}

void WritePath::start_link(const Transfer& transfer, Time now) {
  const std::uint32_t address = transfer.address.value_or(0);
  for (const std::uint32_t block : {address >> 16, address & 0xFFFF}) {
    if (block >= part_.geometry.blocks) {
      return refuse(transfer, Rule::address_range, now, format("block {} does not exist", block));
    }
  }
  check_address_bits(transfer, part_.geometry, checker_, now);
  if (cells_.links().full()) {
    return refuse(transfer, Rule::link_table_full, now,
                  format("the table of {} is full", counted(part_.links, "link")));
  }
  engine_.start(Task::link, part_.busy.tPROG, transfer, now,
                {(address >> 16) * part_.geometry.pages_per_block});
}

bool WritePath::refuse_locked_block(const Transfer& transfer, Time now) {
  const std::uint32_t block = transfer.place().row / part_.geometry.pages_per_block;
  if (!nand_common::block_locked(registers_.protection(), block, part_.geometry.blocks))
    return false;
  refuse(transfer, Rule::protected_block, now,
         format("block {} is locked (register A0h is {})", block, hex(registers_.protection())),
         registers_.protection_untouched()
             ? std::vector<std::string>{"every block is locked at power-up; write 00h to register "
                                        "A0h with 1Fh (set feature) to unlock them"}
             : std::vector<std::string>{});
  return true;
}

/// Table 15 defines the outcome, also for an invalid address, so this is a warning. It gives no
/// time, so the chip is busy for its shortest one.
void WritePath::refuse(const Transfer& transfer, Rule rule, Time now, const std::string& why,
                       std::vector<std::string> notes) {
  const bool erase = transfer.action() == Action::block_erase;
  checker_.warn(
      rule, now,
      format("{} fails with {}: {}", describe(*transfer.command), erase ? "E_FAIL" : "P_FAIL", why),
      std::move(notes));
  const bool link = transfer.action() == Action::write_link;
  engine_.start(Task::refusal, part_.busy.tRST_idle, transfer, now,
                link ? Place{} : transfer.place());
}

std::string_view WritePath::finish(const Job& job, bool cut_short) {
  bool passed = true;
  switch (job.task) {
    case Task::program:
      passed = cells_.program(job.place, cache_.bytes(), registers_.ecc_enabled(), cut_short);
      break;
    case Task::erase:
      passed = cells_.erase(job.place.row / part_.geometry.pages_per_block, cut_short);
      break;
    case Task::otp_lock:
      cells_.lock_otp();
      break;
    case Task::fuse_program:
      registers_.program_fuses();
      break;
    case Task::link:
      cells_.links().add(job.address >> 16, job.address & 0xFFFF);
      break;
    default:
      passed = false;
  }
  write_enabled_ = false;
  (job.command->action == Action::block_erase ? erase_failed_ : program_failed_) = !passed;
  if (job.task == Task::program) cache_.invalidate("a program");
  if (job.task == Task::refusal) return "protected";
  return passed ? "ok" : "failed";
}

}  // namespace veriflash::spinand
