#include "nand/decoder.hpp"

#include <bit>
#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

bool polls(Opcode opcode) {
  return opcode == Opcode::read_status || opcode == Opcode::read_status_enhanced;
}

bool free_for(const Engine& engine, Opcode opcode, unsigned die) {
  const Command& command = command_of(opcode);
  if (command.dies == Dies::none) return true;
  if (engine.busy(die)) return false;
  // Drivers send a bare 00h after every status poll, whatever they polled.
  if (opcode == Opcode::read) return true;
  switch (engine.die(die).back.job) {
    case Job::fetch:
      return command.is(kFromPage);
    case Job::program:
      return loads_data(opcode) || command.opener == Opcode::program;
    default:
      return true;
  }
}

/// A die that is too busy for `opcode`, if there is one.
std::optional<unsigned> blocking_die(const Engine& engine, Opcode opcode, unsigned dies,
                                     unsigned selected) {
  const Dies needed = command_of(opcode).dies;
  for (unsigned die = 0; die < dies; ++die) {
    const bool free = free_for(engine, opcode, die);
    if (free && needed == Dies::any) return std::nullopt;
    if (!free && needed == Dies::all) return die;
  }
  return free_for(engine, opcode, selected) ? std::nullopt : std::optional(selected);
}

}  // namespace

void Decoder::power_on(bool power_up_seen) {
  sequence_ = {};
  measured_start_ = engine_.last_started();
  skipping_ = !power_up_seen;
  skipped_address_ = false;
  early_return_.reset();
}

void Decoder::write_protect(Level wp, Time now) {
  write_path_.write_protect(wp);
  if (wp != Level::low || !engine_.writing()) return;
  engine_.reset(now, "WP# going low");
  measured_start_ = now;
  if (write_path_.job() != Job::none) drop_sequence();
}

// Commands

void Decoder::command(Opcode opcode, Time now) {
  read_path_.on_command(opcode);
  early_return_.reset();
  if (!admit(opcode, now)) {
    return context_.log({now, now, "command", static_cast<std::uint8_t>(opcode), 0, "ignored"});
  }
  context_.traffic.obeyed();
  if (!execute(opcode, now)) drop_sequence();
}

bool Decoder::admit(Opcode opcode, Time now) {
  const Command& command = command_of(opcode);
  const bool continues = continues_sequence(opcode);
  const bool stray = !continues && command.opener;
  if (skipping_ && (stray || (opcode == Opcode::cache_read && skipped_address_))) {
    skipping_ = command.is(kMidSequence);
    skipped_address_ = false;
    return false;
  }
  skipping_ = skipped_address_ = false;
  if (!polls(opcode)) assume_ready(now);
  if (powering_up("a command", now)) return false;
  if (const Time started = engine_.last_started(); started != measured_start_) {
    checker_.require(Rule::tWB, measured_start_ = started, now);
  }
  if (!has_command(part_, opcode)) {
    checker_.report(Rule::unknown_command, now,
                    format("{} is not a command of this part", describe(opcode)));
    skipping_ = sequence_.had_unknown_command = true;
    read_path_.suppress_findings(true);
    return false;
  }

  if (const auto die = blocking_die(engine_, opcode, part_.dies(), read_path_.die())) {
    // Linux sends its bare 00h also when the poll has timed out.
    if (opcode == Opcode::read && read_path_.shows_status()) {
      early_return_ = {now, engine_.busy_note(*die)};
    } else {
      refuse_as_busy(opcode, *die, now);
    }
    return false;
  }
  // A recorded wave may have begun between the halves of a two-plane program.
  if (stray && opcode == Opcode::program_second_plane &&
      engine_.die(read_path_.die()).cache.content == Cache::Content::history_unknown) {
    drop_sequence();
    return false;
  }
  if (stray) {
    reject(Rule::command_sequence, now,
           format("{} comes without {} before it", describe(opcode), describe(*command.opener)));
    return false;
  }
  if (!continues) leave_sequence(opcode, now);
  if (continues && sequence_.open && opcode != Opcode::program_second_plane &&
      !addressed(describe(opcode), now)) {
    return false;
  }
  write_path_.check_between_planes(opcode, now);
  if (features_.otp_mode() && command.is(kNotInOtp)) {
    reject(Rule::otp_access, now, format("{} is not allowed in OTP mode", describe(opcode)));
    return false;
  }
  return true;
}

bool Decoder::continues_sequence(Opcode opcode) const {
  if (opcode == Opcode::program_second_plane) {
    return write_path_.awaits_plane() && write_path_.job() == Job::program;
  }
  if (!sequence_.open) return false;
  const Opcode opener = loading() ? Opcode::program : sequence_.opener;
  if (opcode == Opcode::cache_read) return opener == Opcode::read && sequence_.cycles > 0;
  if (opcode == Opcode::erase) return opener == Opcode::erase && part_.planes > 1;
  return command_of(opcode).opener == opener;
}

bool Decoder::execute(Opcode opcode, Time now) {
  // It may go on from a page read that has not happened, as it was rejected.
  const bool lacks_page =
      command_of(opcode).is(kFromPage) && !engine_.die(read_path_.die()).fetched;
  if (!polls(opcode) && opcode != Opcode::read && !lacks_page) read_path_.suppress_findings(false);
  const bool continues = continues_sequence(opcode);
  const Sequence ended = std::exchange(sequence_, {});
  switch (opcode) {
    case Opcode::reset:
      write_path_.discard();
      read_path_.show(Output::cache);
      engine_.reset(now, "a reset");
      return true;
    case Opcode::read_status:
      read_path_.read_status(now);
      return true;
    case Opcode::read_confirm:
      return read_path_.read_page(ended, now);
    case Opcode::cache_read:
    case Opcode::cache_read_end:
      return read_path_.read_cache(opcode, ended, now);
    case Opcode::random_data_out_confirm:
      read_path_.change_column(ended, now);
      return true;
    case Opcode::program:
    case Opcode::program_second_plane:
      write_path_.open(Job::program, now);
      break;
    case Opcode::erase:
      // The traditional two-plane erase has no command between its halves.
      if (continues && !write_path_.queue_plane(opcode, now)) return false;
      write_path_.open(Job::erase, now);
      break;
    case Opcode::program_next_plane:
    case Opcode::erase_next_plane:
      return write_path_.queue_plane(opcode, now);
    case Opcode::program_confirm:
    case Opcode::cache_program_confirm:
      return write_path_.confirm_program(opcode, now);
    case Opcode::erase_confirm:
      write_path_.confirm_erase(now);
      return true;
    default:
      break;
  }
  sequence_ = {
      .opener = opcode, .open = true, .began = now, .needed = address_cycles(part_, opcode)};
  read_path_.on_sequence(opcode);
  return true;
}

void Decoder::leave_sequence(Opcode next, Time now) {
  const Sequence left = std::exchange(sequence_, {});
  if (!left.open || (left.opener == Opcode::read && left.cycles == 0)) return;
  if (left.opener != Opcode::read && left.opener != Opcode::read_status_enhanced)
    write_path_.discard();
  if (next == Opcode::reset || left.had_unknown_command) return;
  if (left.opener == Opcode::set_feature && left.cycles > 0) {
    checker_.report(Rule::command_sequence, now,
                    format("{} comes after {} of the 4 parameters of {}", describe(next),
                           left.words, describe(left.opener)));
    read_path_.suppress_findings(true);
  } else {
    checker_.report(Rule::unfinished_command, now,
                    format("{} drops the unfinished {}", describe(next), describe(left.opener)),
                    {format("that command came at {}", in_ns(left.began))});
  }
}

// Where a wave lacks R/B#, the host may have seen it rise, and the chip is taken to be ready.
void Decoder::assume_ready(Time now) {
  if (checker_.tally(Rule::command_while_busy).muted) engine_.follow_ready(now);
}

// Address, data and read cycles

void Decoder::address(std::uint8_t byte, Time now) {
  if (early_return_) refuse_early_return(now);
  if (skipping_) {
    skipped_address_ = true;
    return;
  }
  if (powering_up("an address", now)) return;
  if (sequence_.needed == 0 || sequence_.words > 0) {
    reject(Rule::command_sequence, now,
           format("address {} comes without a command that takes one", hex(byte)));
    return;
  }
  sequence_.addressed_at = now;
  if (sequence_.cycles >= sequence_.needed) {
    if (sequence_.cycles > sequence_.needed) return;
    ++sequence_.cycles;
    checker_.warn(Rule::address_cycles, now,
                  format("{} takes {}; the chip ignores any more", describe(sequence_.opener),
                         counted(sequence_.needed, "address cycle")));
    return;
  }
  read_path_.on_address();
  sequence_.address |= std::uint64_t{byte} << 8 * sequence_.cycles;
  if (++sequence_.cycles == sequence_.needed && !on_address_complete(now)) drop_sequence();
}

bool Decoder::on_address_complete(Time now) {
  const Opcode opener = sequence_.opener;
  last_address_ = static_cast<std::uint32_t>(sequence_.address);
  // The OTP lock covers the whole area, and its address "can be any value".
  if (loads_data(opener) && features_.array_mode() == ArrayMode::otp_protect) sequence_.address = 0;
  if (command_of(opener).has_column()) {
    sequence_.column = take_bits(sequence_.address & 0xFFFF, part_.columns(), "column", now);
    sequence_.address >>= 8 * kColumnCycles;
  }
  if (command_of(opener).has_row() && !take_row(now)) return false;
  switch (opener) {
    case Opcode::program:
    case Opcode::program_second_plane:
    case Opcode::erase:
      if (!write_path_.check_second_plane(sequence_.row, now)) return false;
      read_path_.check_cache_read_ended(read_path_.die(), now);
      write_path_.add_target(sequence_.row, now);
      [[fallthrough]];
    case Opcode::random_data_in:
      if (loading()) write_path_.set_column(sequence_.column, now);
      return true;
    case Opcode::read:
    case Opcode::random_data_out:
    case Opcode::set_feature:
      return true;
    default:
      sequence_.open = false;
      return read_path_.answer(sequence_, now);
  }
}

/// Keeps the bits that it takes to count to `count`.
std::uint32_t Decoder::take_bits(std::uint64_t value, std::uint32_t count, std::string_view what,
                                 Time now) {
  const auto kept = static_cast<std::uint32_t>(value & (std::bit_ceil(count) - 1));
  if (kept != value) {
    checker_.report(Rule::address_bits, now,
                    format("{} {} has bits set that must be low, and is taken as {}", what,
                           hex(value, 4), hex(kept, 4)));
  }
  return kept;
}

/// Selects the die, unless the sequence has to be rejected.
bool Decoder::take_row(Time now) {
  const std::uint32_t row = take_bits(sequence_.address, part_.rows(), "row", now);
  last_address_ = sequence_.row = row;
  if (row >= part_.rows()) {
    reject(Rule::address_range, now,
           format("row {} lies beyond the last one, {}", hex(row, 4), hex(part_.rows() - 1, 4)));
  } else if (!free_for(engine_, sequence_.opener, part_.die_of(row))) {
    refuse_as_busy(sequence_.opener, part_.die_of(row), now);
  } else {
    read_path_.select(part_.die_of(row));
    return true;
  }
  skipped_address_ = true;
  return false;
}

void Decoder::data(std::uint16_t word, Time now) {
  if (skipping_) return;
  if (!loading() && !(sequence_.open && sequence_.opener == Opcode::set_feature)) [[unlikely]] {
    if (powering_up("data", now)) return;
    return reject(Rule::command_sequence, now,
                  format("data {} comes without a command that takes it", hex(word)));
  }
  if (sequence_.words++ == 0) {
    if (!addressed("data", now)) return;
    const bool column_changed = sequence_.opener == Opcode::random_data_in;
    checker_.require(gap_rule(Rule::tADL, ac_.tADL, ac_.tCCS, column_changed),
                     sequence_.addressed_at, now);
    sequence_.first_word = static_cast<std::uint8_t>(word);
  }
  if (loading()) return write_path_.load(word, now);
  if (sequence_.words == 4) write_path_.set_feature(std::exchange(sequence_, {}), now);
}

void Decoder::read(Time now) {
  if (read_path_.shows_status()) {
    if (early_return_) refuse_early_return(now);
    return;
  }
  assume_ready(now);
  if (read_path_.read(now) || powering_up("a read", now)) return;
  if (sequence_.open && read_path_.output() == Output::none && !addressed("a read", now)) return;
  read_path_.report_bad_read(sequence_, now);
}

// Rejection

bool Decoder::powering_up(std::string_view cycle, Time now) {
  const Task& task = engine_.chip_task();
  if (task.job != Job::power_up) return false;
  std::vector<std::string> notes{format("wait for R/B# or for {}, or set power_up=done",
                                        in_best_unit(part_.busy.power_up.maximum))};
  if (engine_.ready()) {
    notes.push_back(format("R/B# is still high: it may take {} to fall after power-on",
                           in_best_unit(part_.busy.power_up_to_busy.maximum)));
  }
  reject(Rule::power_up, now,
         format("{} comes {} after power-on, while the power-on reset still runs", cycle,
                in_ns(now - task.issued)),
         std::move(notes));
  return true;
}

/// Rejects the sequence if `cycle` comes before the last address cycle.
bool Decoder::addressed(std::string_view cycle, Time now) {
  if (sequence_.cycles >= sequence_.needed) return true;
  reject(Rule::address_cycles, now,
         format("{} comes after {} of the {} of {}", cycle, sequence_.cycles,
                counted(sequence_.needed, "address cycle"), describe(sequence_.opener)));
  return false;
}

void Decoder::refuse_as_busy(Opcode opcode, unsigned die, Time now) {
  const std::string who = describe_die(part_, die);
  reject(Rule::command_while_busy, now,
         engine_.busy(die) ? format("{} comes while {} is busy", describe(opcode), who)
                           : format("{} comes while {} works behind its cache (SR[5] is 0)",
                                    describe(opcode), who),
         {engine_.busy_note(die)});
}

void Decoder::refuse_early_return(Time now) {
  const EarlyReturn early = *std::exchange(early_return_, std::nullopt);
  reject(Rule::command_while_busy, now,
         format("00h (read) came at {}, while the chip was busy, and was ignored", in_ns(early.at)),
         {early.note});
}

void Decoder::reject(Rule rule, Time now, std::string message, std::vector<std::string> notes) {
  checker_.report(rule, now, std::move(message), std::move(notes));
  drop_sequence();
}

void Decoder::drop_sequence() {
  sequence_ = {};
  write_path_.discard();
  read_path_.suppress_findings(true);
  skipping_ = true;
}

}  // namespace veriflash::nand
