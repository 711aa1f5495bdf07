#include "nand/device.hpp"

#include <utility>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

enum class State {
  off,
  power_up,
  idle,
  address,
  data_in,
  data_out,
  status,
  read,
  program,
  erase,
  reset,
  busy
};

constexpr std::string_view kStateNames[] = {"off",     "power-up", "idle",   "address",
                                            "data-in", "data-out", "status", "read",
                                            "program", "erase",    "reset",  "busy"};

State state_of(Job job) {
  switch (job) {
    case Job::none:
      return State::idle;
    case Job::power_up:
      return State::power_up;
    case Job::reset:
      return State::reset;
    case Job::read:
    case Job::cache_read:
    case Job::fetch:
      return State::read;
    case Job::program:
    case Job::cache_program:
      return State::program;
    case Job::erase:
      return State::erase;
    default:
      return State::busy;
  }
}

bool polls(Opcode opcode) {
  return opcode == Opcode::read_status || opcode == Opcode::read_status_enhanced;
}

}  // namespace

std::span<const std::string_view> state_names() { return kStateNames; }

Device::Device(Context& context, const Part& part, const AcTable& ac)
    : context_(context),
      checker_(context.checker),
      part_(part),
      ac_(ac),
      columns_(part.columns()),
      features_(context, part),
      cells_(context, part, features_),
      engine_(context, part, ac.tWB, cells_, features_) {}

void Device::power_on(Time now, bool pt_high, bool wait, bool witnessed) {
  features_.power_on(pt_high, witnessed);
  engine_.power_on(now, wait, witnessed);
  die_ = 0;
  sequence_ = {};
  write_ = {};
  show(Output::cache);
  column_changed_ = false;
  measured_start_ = engine_.last_started();
  skipping_ = !witnessed;
  skipped_address_ = reads_excused_ = false;
  early_return_.reset();
  last_bad_read_.reset();
}

void Device::power_off(Time now) {
  end_data_out();
  engine_.power_off(now);
}

void Device::write_protect(Level wp, Time now) {
  wp_ = wp;
  if (wp != Level::low) return;
  write_.wp_was_low = true;
  if (!engine_.writing()) return;
  engine_.reset(now, "WP# going low");
  measured_start_ = now;
  if (write_.job != Job::none) drop_sequence();
}

// Commands

void Device::command(Opcode opcode, Time now) {
  end_data_out();
  last_command_ = opcode;
  early_return_.reset();
  last_bad_read_.reset();
  column_changed_ = false;
  if (admit(opcode, now)) {
    context_.traffic.obeyed();
    return obey(opcode, now);
  }
  context_.log({now, now, "command", static_cast<std::uint8_t>(opcode), 0, "ignored"});
}

bool Device::admit(Opcode opcode, Time now) {
  const Command& command = command_of(opcode);
  const bool continues = continues_sequence(opcode);
  const bool stray = !continues && command.opener;
  if (skipping_ && (stray || (opcode == Opcode::cache_read && skipped_address_))) {
    skipping_ = command.is(kLeadsOn);
    skipped_address_ = false;
    return false;
  }
  skipping_ = skipped_address_ = false;
  if (!polls(opcode)) trust_host(now);
  if (powering_up("a command", now)) return false;
  if (const Time started = engine_.last_started(); started != measured_start_) {
    checker_.require(Rule::tWB, measured_start_ = started, now);
  }
  if (!has_command(part_, opcode)) {
    checker_.report(Rule::unknown_command, now,
                    format("{} is not a command of this part", describe(opcode)));
    skipping_ = reads_excused_ = sequence_.disturbed = true;
    return false;
  }

  if (const std::optional<unsigned> die = die_in_the_way(opcode)) {
    // Linux sends its bare 00h also when the poll has timed out.
    if (opcode == Opcode::read && output_ == Output::status) {
      early_return_ = {now, busy_note(*die)};
    } else {
      refuse_as_busy(opcode, *die, now);
    }
    return false;
  }
  // A recorded wave may have begun between the halves of a two-plane program.
  if (stray && opcode == Opcode::program_second_plane &&
      engine_.die(die_).cache.content == Cache::Content::unseen) {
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
  check_between_planes(opcode, now);
  if (features_.otp_mode() && command.is(kNotInOtp)) {
    reject(Rule::otp_access, now, format("{} is not allowed in OTP mode", describe(opcode)));
    return false;
  }
  return true;
}

bool Device::continues_sequence(Opcode opcode) const {
  if (opcode == Opcode::program_second_plane) {
    return write_.awaits_plane && write_.job == Job::program;
  }
  if (!sequence_.open) return false;
  const Opcode opener = loading() ? Opcode::program : sequence_.opener;
  if (opcode == Opcode::cache_read) return opener == Opcode::read && sequence_.cycles > 0;
  if (opcode == Opcode::erase) return opener == Opcode::erase && part_.planes > 1;
  return command_of(opcode).opener == opener;
}

std::optional<unsigned> Device::die_in_the_way(Opcode opcode) const {
  const Dies needed = command_of(opcode).dies;
  for (unsigned die = 0; die < part_.dies(); ++die) {
    const bool free = free_for(opcode, die);
    if (free && needed == Dies::any) return std::nullopt;
    if (!free && needed == Dies::all) return die;
  }
  return free_for(opcode, die_) ? std::nullopt : std::optional(die_);
}

bool Device::free_for(Opcode opcode, unsigned die) const {
  const Command& command = command_of(opcode);
  if (command.dies == Dies::none) return true;
  if (engine_.busy(die)) return false;
  // Drivers send a bare 00h after every status poll, whatever they polled.
  if (opcode == Opcode::read) return true;
  switch (engine_.die(die).back.job) {
    case Job::fetch:
      return command.is(kFromPage);
    case Job::program:
      return loads_data(opcode) || command.opener == Opcode::program;
    default:
      return true;
  }
}

void Device::refuse_as_busy(Opcode opcode, unsigned die, Time now) {
  reject(Rule::command_while_busy, now,
         engine_.busy(die) ? format("{} comes while {} is busy", describe(opcode), who(die))
                           : format("{} comes while {} works behind its cache (SR[5] is 0)",
                                    describe(opcode), who(die)),
         {busy_note(die)});
}

void Device::refuse_early_return(Time now) {
  const EarlyReturn early = *std::exchange(early_return_, std::nullopt);
  reject(Rule::command_while_busy, now,
         format("00h (read) came at {}, while the chip was busy, and was ignored", in_ns(early.at)),
         {early.note});
}

void Device::obey(Opcode opcode, Time now) {
  // It may go on from a page read that has not happened, as it was rejected.
  const bool lacks_page = command_of(opcode).is(kFromPage) && !engine_.die(die_).fetched;
  if (!polls(opcode) && opcode != Opcode::read && !lacks_page) reads_excused_ = false;
  switch (opcode) {
    case Opcode::reset:
      sequence_ = {};
      write_ = {};
      show(Output::cache);
      return engine_.reset(now, "a reset");
    case Opcode::read_status:
      return read_status(now);
    case Opcode::read:
      open(opcode, now);
      resumed_ = output_ == Output::status;
      output_ = data_output_;
      return;
    case Opcode::read_confirm:
      return read_page(now);
    case Opcode::cache_read:
    case Opcode::cache_read_end:
      return read_cache(opcode, now);
    case Opcode::random_data_out_confirm:
      return change_column(now);
    case Opcode::program:
    case Opcode::program_second_plane:
      open_write(Job::program, now);
      break;
    case Opcode::erase:
      // The traditional two-plane erase has no command between its halves.
      if (continues_sequence(opcode) && !queue_plane(opcode, now)) return;
      open_write(Job::erase, now);
      break;
    case Opcode::program_next_plane:
    case Opcode::erase_next_plane:
      queue_plane(opcode, now);
      return;
    case Opcode::program_confirm:
    case Opcode::cache_program_confirm:
      return confirm_program(opcode, now);
    case Opcode::erase_confirm:
      return confirm_erase(now);
    default:
      break;
  }
  open(opcode, now);
  output_ = Output::none;
  if (!polls(opcode)) data_output_ = Output::cache;
}

void Device::open(Opcode opcode, Time now) {
  sequence_ = {
      .opener = opcode, .open = true, .began = now, .needed = address_cycles(part_, opcode)};
}

void Device::leave_sequence(Opcode next, Time now) {
  const Sequence left = std::exchange(sequence_, {});
  if (!left.open || (left.opener == Opcode::read && left.cycles == 0)) return;
  if (left.opener != Opcode::read && left.opener != Opcode::read_status_enhanced) write_ = {};
  if (next == Opcode::reset || left.disturbed) return;
  if (left.opener == Opcode::set_feature && left.cycles > 0) {
    checker_.report(Rule::command_sequence, now,
                    format("{} comes after {} of the 4 parameters of {}", describe(next),
                           left.words, describe(left.opener)));
    reads_excused_ = true;
  } else {
    checker_.report(Rule::unfinished_command, now,
                    format("{} drops the unfinished {}", describe(next), describe(left.opener)),
                    {format("that command came at {}", in_ns(left.began))});
  }
}

// Rejection

bool Device::powering_up(std::string_view cycle, Time now) {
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
                in_ns(now - task.ordered)),
         std::move(notes));
  return true;
}

void Device::reject(Rule rule, Time now, std::string message, std::vector<std::string> notes) {
  checker_.report(rule, now, std::move(message), std::move(notes));
  drop_sequence();
}

void Device::drop_sequence() {
  sequence_ = {};
  write_ = {};
  skipping_ = reads_excused_ = true;
}

std::string Device::who(unsigned die) const {
  return part_.dies() > 1 ? format("die {}", die) : "the chip";
}

std::string Device::busy_note(unsigned die) const {
  const Task& task = engine_.task_of(die);
  return format("the {} that began at {} {}", task.name, in_ns(task.ordered),
                task.ends_at == Time::never() ? "hangs" : "ends at " + in_ns(task.ends_at));
}

std::vector<Store> Device::stores() {
  std::vector<Store> stores = cells_.array().stores();
  for (const Store& store : cells_.otp().stores()) stores.push_back(store);
  stores.push_back(features_.store());
  return stores;
}

DebugState Device::debug() const {
  State state = state_of(engine_.task_of(die_).job);
  if (output_ == Output::status) {
    state = State::status;
  } else if (data_out_.length > 0) {
    state = State::data_out;
  } else if (sequence_.open) {
    state = sequence_.words > 0 ? State::data_in : State::address;
  }
  bool busy = false;
  for (unsigned die = 0; die < part_.dies(); ++die) busy = busy || engine_.busy(die);
  return {static_cast<std::uint8_t>(last_command_), last_address_, static_cast<std::uint8_t>(state),
          busy};
}

}  // namespace veriflash::nand
