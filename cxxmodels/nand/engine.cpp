#include "nand/engine.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "nand/rules.hpp"

namespace veriflash::nand {
namespace {

bool programs(Job job) {
  return job == Job::program || job == Job::cache_program || job == Job::lock_otp ||
         job == Job::burn_configuration;
}

/// SR[0] moves to SR[1] when the next page of a cache program takes over.
void shift_results(Die& die) {
  for (std::uint8_t& result : die.results) result = (result & kFailed) != 0 ? kPreviousFailed : 0;
}

}  // namespace

// With no delay at all, R/B# would fall in an instant that the host may still take back.
Engine::Engine(Context& context, const Part& part, Time tWB, Cells& cells, Features& features)
    : context_(context),
      part_(part),
      tWB_(std::max(tWB, 1_ps)),
      cells_(cells),
      features_(features),
      dies_(part.dies()) {}

const Task& Engine::task_of(unsigned die) const {
  if (chip_) return chip_;
  return dies_[die].front ? dies_[die].front : dies_[die].back;
}

std::string Engine::busy_note(unsigned die) const {
  const Task& task = task_of(die);
  return format("the {} that began at {} {}", task.name, in_ns(task.issued),
                task.ends_at == Time::never() ? "hangs" : "ends at " + in_ns(task.ends_at));
}

std::uint8_t Engine::status(unsigned index, std::optional<unsigned> plane) const {
  const Die& die = dies_[index];
  if (chip_.holds_rb_low() || die.front.holds_rb_low()) return kUnprotected;
  const std::uint8_t results = plane ? die.results[*plane] : die.results[0] | die.results[1];
  return (die.refused ? 0 : kUnprotected) | kReady | (die.back ? 0 : kArrayReady) | results;
}

bool Engine::writing() const {
  return std::ranges::any_of(dies_, [](const Die& die) {
    return programs(die.front.job) || programs(die.back.job) || die.front.job == Job::erase;
  });
}

// Starting

void Engine::start_on_chip(Task task, BusyTime time, Time now) {
  for (Die& die : dies_) die.results = {};
  last_started_ = now;
  chip_ = std::move(task);
  chip_.rb_falls_at = now + tWB_;
  const Time duration = context_.duration(Activity::other, time);
  chip_.ends_at =
      chip_.job == Job::identify ? end_of_read(now + duration, now) : chip_.rb_falls_at + duration;
  refresh();
}

void Engine::start(Task task, Time now) {
  Die& die = dies_[part_.die_of(task.targets.front().row)];
  begin_array_operation(die, task.job);
  task.ends_at = end_of(die, task, now);
  occupy(die, std::move(task), now);
}

void Engine::refuse(Task task, BusyTime time, Time now) {
  Die& die = dies_[part_.die_of(task.targets.front().row)];
  begin_array_operation(die, task.job);
  task.job = Job::refusal;
  task.ends_at = end_of(die, task, now) + context_.duration(Activity::other, time);
  occupy(die, std::move(task), now);
}

void Engine::empty_cache(unsigned index, std::string_view why) {
  Die& die = dies_[index];
  die.cache.content = Cache::Content::none;
  die.cache.why_empty = why;
  die.fetched.reset();
  die.cache_reading = false;
}

void Engine::begin_array_operation(Die& die, Job job) {
  die.refused = false;
  const bool may_be_in_chain =
      job == Job::program || job == Job::cache_program || job == Job::next_plane;
  if (!may_be_in_chain) die.cache_programming = false;
  if (!die.cache_programming) die.results = {};
}

void Engine::occupy(Die& die, Task task, Time now) {
  const auto other_is_busy = [&die](const Die& other) { return &other != &die && other.front; };
  if (std::ranges::any_of(dies_, other_is_busy)) interleaving_ = true;
  last_started_ = now;
  die.front = std::move(task);
  die.front.rb_falls_at = now + tWB_;
  refresh();
}

BusyTime Engine::program_time() const {
  return features_.scrambling() == Scrambling::off ? part_.busy.tPROG : part_.busy.tPROG_RAND;
}

Time Engine::end_of(const Die& die, const Task& task, Time now) {
  const BusyTimes& busy = part_.busy;
  const Time from = now + tWB_;
  const Time array_free = die.back ? std::max(from, die.back.ends_at) : from;
  switch (task.job) {
    case Job::read:
      return end_of_read(now + context_.duration(Activity::read, busy.tR), now);
    case Job::cache_read:
      return end_of_read(cache_busy_end(die, busy.tRCBSY, now), now);
    case Job::next_plane:
      return from + context_.duration(Activity::other, busy.tDBSY);
    case Job::cache_program:
      return cache_busy_end(
          die, features_.scrambling() == Scrambling::off ? busy.tCBSY : busy.tCBSY_RAND, from);
    case Job::erase:
      return from + context_.duration(Activity::erase, task.targets.size() > 1
                                                           ? busy.tERASE_two_plane
                                                           : busy.tERASE);
    case Job::refusal:
      return array_free;
    default:
      return std::max(array_free + context_.duration(Activity::program, program_time()),
                      cache_programs_end());
  }
}

// busy_scale can shrink a read to less than the tWB that it includes. A host may wait for R/B# to
// fall, so it stays low for at least tWB or the read's whole time, whichever is less.
Time Engine::end_of_read(Time end, Time now) const {
  return std::max(end, now + tWB_ + std::min(end - now, tWB_));
}

// A cache program may cross from one die to the next, and R/B# after its 10h covers every page.
Time Engine::cache_programs_end() const {
  Time end;
  for (const Die& die : dies_) {
    if (die.back.job == Job::program) end = std::max(end, die.back.ends_at);
  }
  return end;
}

// The typical time is the copy alone, which must wait for the array. The maximum includes the wait.
Time Engine::cache_busy_end(const Die& die, BusyTime time, Time from) {
  const Time copy = context_.duration(Activity::other, time);
  if (!die.back || die.back.ends_at <= from) return from + copy;
  const Time longest = context_.duration(Activity::other, {time.maximum, time.maximum});
  return std::max(die.back.ends_at, std::min(die.back.ends_at + copy, from + longest));
}

// Finishing

void Engine::run_next_event() {
  const Time now = next_event_;
  if (chip_.rb_falls_at == now) chip_.rb_falls_at = Time::never();
  if (chip_.ends_at == now) finish_chip_task(now);
  for (Die& die : dies_) {
    if (die.front.rb_falls_at == now) die.front.rb_falls_at = Time::never();
    if (die.back.ends_at == now) finish_back(die, now);
    if (die.front.ends_at == now) finish_front(die, now);
  }
  refresh();
}

void Engine::finish_chip_task(Time now) {
  const Task task = std::exchange(chip_, {});
  if (task.job == Job::power_up) power_on_read();
  for (Die& die : dies_) die.ready_at = now;
  last_ready_at_ = now;
  log(task, now, task.outcome);
}

void Engine::finish_front(Die& die, Time now) {
  Task task = std::exchange(die.front, {});
  die.ready_at = last_ready_at_ = now;
  switch (task.job) {
    case Job::next_plane:
      return;
    case Job::cache_program:
      shift_results(die);
      die.cache_programming = true;
      die.back = std::move(task);
      die.back.job = Job::program;
      die.back.ends_at = now + context_.duration(Activity::program, program_time());
      return;
    case Job::program:
      shift_results(die);
      die.cache_programming = false;
      return write_targets(die, task, now);
    case Job::erase:
      return write_targets(die, task, now);
    case Job::read:
    case Job::cache_read:
      // Without `fetched`, a program to another die has cleared the cache meanwhile.
      if (die.fetched) load_cache(die, task.targets.front().row);
      if (die.fetched && task.job == Job::cache_read) die.fetched = task.next_row;
      if (task.next_row) {
        die.back = {Job::fetch, "fetch of the next page", now};
        die.back.ends_at = now + context_.duration(Activity::read, part_.busy.tR);
      }
      break;
    case Job::lock_otp:
      cells_.otp().lock();
      break;
    case Job::burn_configuration:
      features_.burn();
      break;
    default:
      shift_results(die);
      die.cache_programming = false;
      die.refused = task.outcome == "protected";
  }
  log(task, now, task.outcome);
}

void Engine::finish_back(Die& die, Time now) {
  const Task task = std::exchange(die.back, {});
  if (task.job == Job::program) write_targets(die, task, now);
}

void Engine::write_targets(Die& die, const Task& task, Time now) {
  for (const Target& target : task.targets) {
    const bool ok = task.job == Job::erase ? cells_.erase(target.row) : cells_.program(target);
    if (!ok) die.results[part_.plane_of(target.row)] |= kFailed;
    context_.log({task.issued, now, task.name, target.row, target.length, ok ? "ok" : "failed"});
  }
}

void Engine::load_cache(Die& die, std::uint32_t row) {
  die.cache.content = Cache::Content::page;
  die.cache.row = row;
  die.cache.bytes.resize(part_.geometry.raw_page_bytes());
  cells_.read(row, die.cache.bytes);
}

// Power and reset

// A recorded wave has its own R/B#, which can end the power-up only while the model's is low.
Time Engine::power_on_delay() const {
  const Options& options = context_.options;
  if (options.busy == BusyMode::typical || context_.recorded) return {};
  // R/B# must still fall on a part whose power-up has been cut short to save time.
  const Time longest =
      std::min(part_.busy.power_up_to_busy.maximum, part_.busy.power_up.maximum / 2);
  if (options.busy == BusyMode::maximum || longest < 1_ns) return longest;
  Random random(options.seed, "R/B# at power-on", power_ons_);
  return 1_ns * static_cast<std::int64_t>(random.between(1, longest.ps() / 1000));
}

void Engine::power_on(Time now, bool wait, bool power_up_seen) {
  for (Die& die : dies_) {
    die = {};
    die.cache.why_empty = "no page has been read since power-on";
    if (!power_up_seen) die.cache.content = Cache::Content::history_unknown;
  }
  if (wait) {
    chip_ = {.job = Job::power_up, .name = "power-up", .issued = now};
    if (const Time delay = power_on_delay(); delay != Time()) chip_.rb_falls_at = now + delay;
    ++power_ons_;
    chip_.ends_at =
        now + std::max(context_.duration(Activity::power_up, part_.busy.power_up), 1_ps);
  } else if (power_up_seen) {
    power_on_read();
  }
  refresh();
}

void Engine::power_on_read() {
  if (!part_.features.power_on_read) return;
  load_cache(dies_.front(), 0);
  dies_.front().fetched = 0;
}

void Engine::power_off(Time now) {
  abort_all(now, "a power cut", "");
  refresh();
}

void Engine::reset(Time now, std::string_view cause) {
  if (chip_.job == Job::reset) return;
  Task task{.job = Job::reset, .name = "reset", .issued = now};
  task.ends_at = now + tWB_ + context_.duration(Activity::reset, reset_time());
  if (ready_) {
    task.rb_falls_at = std::min(now + tWB_, chip_.rb_falls_at);
    for (const Die& die : dies_)
      task.rb_falls_at = std::min(task.rb_falls_at, die.front.rb_falls_at);
  }
  abort_all(now, cause, "a reset emptied the cache");
  last_started_ = now;
  chip_ = std::move(task);
  refresh();
}

BusyTime Engine::reset_time() const {
  const auto any = [this](auto is) {
    return is(chip_.job) || std::ranges::any_of(dies_, [&](const Die& d) {
             return is(d.front.job) || is(d.back.job);
           });
  };
  const auto reads = [](Job job) {
    return job == Job::read || job == Job::cache_read || job == Job::fetch || job == Job::identify;
  };
  if (any([](Job job) { return job == Job::erase; })) return part_.busy.tRST_erase;
  if (any(programs)) return part_.busy.tRST_program;
  return any(reads) ? part_.busy.tRST_read : part_.busy.tRST_idle;
}

void Engine::abort_all(Time now, std::string_view cause, std::string_view why_empty) {
  abort(std::exchange(chip_, {}), true, now, cause);
  for (Die& die : dies_) {
    abort(die.back, true, now, cause);
    abort(die.front, !die.back, now, cause);
    die = {};
    die.cache.why_empty = why_empty;
  }
}

void Engine::abort(const Task& task, bool begun, Time now, std::string_view cause) {
  if (!task || task.job == Job::fetch || task.job == Job::next_plane) return;
  log(task, now, "aborted");
  if (!programs(task.job) && task.job != Job::erase) return;
  for (const Target& target : task.targets) {
    std::string effect = "does not happen";
    if (task.job == Job::erase) {
      cells_.interrupt_erase(target.row);
      effect = format("leaves block {} half erased", part_.block_of(target.row));
    } else if (task.job == Job::program && begun) {
      cells_.interrupt_program(target);
      effect = format("leaves {} half programmed", cells_.place(target.row));
    }
    context_.checker.report(Rule::aborted, now,
                            format("{} cuts the {} short, which {}", cause, task.name, effect));
  }
}

// Recorded waves

void Engine::follow_ready(Time now) {
  advance(now);
  // A chip that is slower than the model moves the start of tRR.
  for (Die& die : dies_) {
    if (ready_ && die.ready_at == last_ready_at_ && die.ready_at <= now) die.ready_at = now;
  }
  if (chip_.holds_rb_low()) finish_chip_task(now);
  for (Die& die : dies_) {
    if (die.front.holds_rb_low()) finish_early(die, now);
  }
  refresh();
}

void Engine::follow_status(unsigned index, std::uint8_t status, Time asked, Time now) {
  advance(now);
  Die& die = dies_[index];
  // Inside tWB a status still tells of the time before the operation.
  if ((status & kReady) == 0 || (last_started_ <= asked && asked < last_started_ + tWB_)) return;
  if (chip_) finish_chip_task(now);
  if (die.front) finish_early(die, now);
  if (die.back && (status & kArrayReady) != 0) finish_back(die, now);
  refresh();
}

void Engine::finish_early(Die& die, Time now) {
  die.front.rb_falls_at = Time::never();
  if (die.back && die.front.job != Job::next_plane) finish_back(die, now);
  finish_front(die, now);
}

void Engine::refresh() {
  next_event_ = std::min(chip_.rb_falls_at, chip_.ends_at);
  ready_ = !chip_.holds_rb_low();
  bool working = false;
  for (const Die& die : dies_) {
    next_event_ =
        std::min({next_event_, die.front.rb_falls_at, die.front.ends_at, die.back.ends_at});
    ready_ = ready_ && !die.front.holds_rb_low();
    working = working || die.front || die.back;
  }
  interleaving_ = interleaving_ && working;
}

void Engine::log(const Task& task, Time now, std::string_view outcome) const {
  if (task.targets.empty()) context_.log({task.issued, now, task.name, std::nullopt, 0, outcome});
  for (const Target& target : task.targets) {
    context_.log({task.issued, now, task.name, target.row, target.length, outcome});
  }
}

}  // namespace veriflash::nand
