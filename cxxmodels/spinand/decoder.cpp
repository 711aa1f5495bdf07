#include "spinand/decoder.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::spinand {
namespace {

constexpr bool allowed_while_busy(Action action) {
  return action == Action::get_feature || action == Action::read_status || action == Action::reset;
}

}  // namespace

const Command* Decoder::begin(std::uint8_t opcode, Time start, Time now) {
  read_path_.read_power_on_page();
  transfer_ = {opcode, find_command(opcode), start, read_path_.cached_row(),
               registers_.otp_enabled()};
  if (transfer_.command == nullptr) {
    std::vector<std::string> notes;
    if (const std::string_view hint = meaning_elsewhere(opcode); !hint.empty()) {
      notes.emplace_back(hint);
    }
    context_.checker.report(Rule::unknown_command, now,
                            hex(opcode) + " is not a command of this chip; the frame is ignored",
                            notes);
    context_.log({start, now, "unknown-command", opcode, 0, "ignored"});
    return nullptr;
  }
  transfer_.continuous = transfer_.action() == Action::read_from_cache && registers_.continuous();
  write_path_.on_opcode(transfer_.action());
  if (!accepts(*transfer_.command, start, now)) {
    log(now, "ignored");
    return nullptr;
  }
  transfer_.open = true;
  read_path_.begin(transfer_.action());
  return transfer_.command;
}

bool Decoder::accepts(const Command& command, Time start, Time now) {
  if (command.needs_quad() && registers_.pins_enabled()) {
    context_.checker.report(Rule::quad_disabled, now,
                            describe(command) + " is ignored, because QE is 0",
                            {"QE is bit 0 of register B0h, and returns to 0 at every power-up"});
    return false;
  }
  // Where a wave lacks SO, the host may have been told that the chip is ready.
  const bool assume_ready = context_.checker.tally(Rule::command_while_busy).muted;
  if (assume_ready && command.action != Action::get_feature) follow_ready(now);
  if (allowed_while_busy(command.action)) return true;
  check_read_recovery(command, start, now);
  const Job& job = engine_.job();
  if (!engine_.busy() || job.task == Task::read_recovery) return true;

  const bool answers = command.action == Action::read_from_cache;
  const std::string message = format("{} arrives while the chip is busy, and {}", describe(command),
                                     answers ? "reads undefined data" : "is ignored");
  const std::string note = format("{} began at {}; wait for {} to be 0",
                                  job.command ? describe(*job.command) : "power-up",
                                  in_ns(job.start), job.task == Task::cache_read ? "CRBSY" : "OIP");
  context_.checker.report(Rule::command_while_busy, now, message, {note});
  transfer_.while_busy = answers;
  return answers;
}

/// Linux goes on at once after a continuous read: it reads the ECC status, clears CONT and sends
/// its next command, perhaps with CONT set again. So whatever comes within tRST is obeyed.
void Decoder::check_read_recovery(const Command& command, Time start, Time now) {
  if (recovery_start_ == Time::never() || command.action == Action::set_feature ||
      command.action == Action::read_ecc_status) {
    return;
  }
  const Time since = std::exchange(recovery_start_, Time::never());
  const Time limit = part_.busy.tRST_read.maximum;
  if (!cont_cleared_ || start - since >= limit) {
    context_.checker.require(Rule::tRST, since, start);
  } else {
    context_.checker.warn(Rule::tRST, start,
                          format("{} comes {} after a continuous read, at least {} required",
                                 describe(command), in_ns(start - since), in_best_unit(limit)),
                          {"CONT was cleared in between, as Linux does"});
  }
  if (engine_.job().task == Task::read_recovery) engine_.finish(now);
}

Shape Decoder::shape() const {
  return shape_of(*transfer_.command, registers_.nor_like(), registers_.continuous());
}

void Decoder::set_address(std::uint32_t sent, Time now) {
  const std::uint32_t address = sent & address_mask();
  transfer_.sent_address = sent;
  transfer_.address = address;
  const bool reads = transfer_.action() == Action::read_from_cache;
  const bool loads = transfer_.command->loads();
  if (reads) read_path_.set_column(address);
  if (loads) write_path_.begin_load(transfer_);
  // A read in a recording may be a continuous one, whose address is ignored. A read while busy and
  // a column beyond the page have findings of their own.
  if ((loads || (reads && registers_.configuration_known() && !transfer_.while_busy)) &&
      address < part_.geometry.raw_page_bytes()) {
    check_address_bits(transfer_, part_.geometry, context_.checker, now);
  }
  if (transfer_.action() == Action::get_feature && !transfer_.reads_status() &&
      !registers_.get(address)) {
    context_.checker.warn(Rule::reserved_bit, now,
                          format("register {} is read, but does not exist", hex(address)));
  }
}

void Decoder::byte_read(Time now) {
  ++transfer_.bytes;
  if (transfer_.action() == Action::read_from_cache && !transfer_.while_busy) {
    read_path_.cache_byte_read(transfer_, now);
  }
}

void Decoder::byte_written(std::uint8_t value, Time now) {
  ++transfer_.bytes;
  if (transfer_.action() != Action::set_feature)
    return write_path_.load_byte(transfer_, value, now);
  feature_value_ = value;
}

void Decoder::end(Time now, bool wp_low) {
  transfer_.open = false;
  switch (transfer_.action()) {
    case Action::set_feature: {
      const bool taken = registers_.set(transfer_.address.value_or(0), feature_value_, wp_low, now);
      cont_cleared_ |= !registers_.continuous();
      return log(now, taken ? "ok" : "ignored");
    }
    case Action::write_enable:
    case Action::write_disable:
      write_path_.set_write_enable(transfer_.action() == Action::write_enable);
      return log(now);
    case Action::program_load:
      write_path_.check_discarded_load(transfer_, now);
      return log(now);
    case Action::read_from_cache:
      write_path_.release_load();  // A host may try its bus by loading the cache and reading it.
      log(now, transfer_.while_busy ? "undefined" : "ok");
      return end_continuous_read(now, false);
    case Action::page_read:
      return read_path_.start_page_read(transfer_, now);
    case Action::cache_read_random:
    case Action::cache_read_sequential:
    case Action::cache_read_end:
      if (!read_path_.start_cache_read(transfer_, now)) log(now, "ignored");
      return;
    case Action::program_execute:
    case Action::block_erase:
    case Action::write_link:
      if (!write_path_.require_write_enable(transfer_, now)) return log(now, "ignored");
      read_path_.end_cache_read();
      return write_path_.start(transfer_, now);
    case Action::reset:
      return engine_.job().task == Task::power_up ? log(now, "ignored") : reset_(now);
    default:
      return log(now);
  }
}

void Decoder::cancel(Time now) {
  transfer_.open = false;
  if (transfer_.command->shape.data == Data::in) write_path_.release_load();
  log(now, "aborted");
  end_continuous_read(now, true);
}

void Decoder::end_continuous_read(Time now, bool lost) {
  if (!transfer_.continuous || !read_path_.end_continuous_read(transfer_, now, lost)) return;
  engine_.start_read_recovery(transfer_, now);
  recovery_start_ = now;
  cont_cleared_ = false;
}

void Decoder::follow_ready(Time now) {
  if (!engine_.busy()) return;
  clear_read_recovery();
  engine_.finish(now);
}

void Decoder::follow_byte(std::uint8_t value, Time now) {
  if (transfer_.reads_status()) {
    if ((value & (kOip | kCrbsy)) == 0) follow_ready(now);
  } else if (transfer_.action() == Action::get_feature) {
    registers_.follow(transfer_.address.value_or(0), value);
  }
}

void Decoder::log(Time now, std::string_view outcome) const {
  const Command& command = *transfer_.command;
  Operation operation{transfer_.start, now,    command.operation, transfer_.address,
                      transfer_.bytes, outcome};
  // The log's addresses are rows. A load has none yet.
  if (command.action == Action::read_from_cache) operation.address = transfer_.cached_row;
  if (command.loads()) operation.address.reset();
  if (transfer_.continuous) operation.name = "continuous-read";
  context_.log(operation);
}

}  // namespace veriflash::spinand
