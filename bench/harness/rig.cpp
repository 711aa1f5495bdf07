#include "harness/rig.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "chip/instance.hpp"
#include "core/text.hpp"
#include "harness/wave.hpp"
#include "hdl/host.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::bench {
namespace {

constexpr unsigned kAccessTimeoutClocks = 100'000;
/// Longer than any synchroniser or pipeline between a pin or a register and the idle logic.
constexpr unsigned kSettleClocks = 8;
constexpr std::uint64_t kHeartbeatClocks = 1 << 17;

Time half_period_of(std::uint32_t hz) {
  if (hz < kSlowestClockHz || hz > kFastestClockHz) {
    fail("a clock of {} Hz is not between 10 and 400 MHz", hz);
  }
  return Time::from_ps((1_s / 2).ps() / hz + ((1_s / 2).ps() % hz != 0 ? 1 : 0));
}

Time time_of(Port::Duration duration) {
  return 1_ns * std::min<std::int64_t>(duration.count(), Time::never().ps() / 1000);
}

}  // namespace

Rig::Rig(std::unique_ptr<Design> design, RigOptions options)
    : options_(std::move(options)),
      design_(std::move(design)),
      signals_(design_->signals()),
      lite_(signals_.lite),
      source_(signals_.source),
      sink_(signals_.sink),
      half_period_(half_period_of(options_.clock_hz)) {
  if (!options_.skip_idle) signals_.idle_clocks = nullptr;
  if (!options_.wave.empty()) require_wave_path(options_.wave);
  power_on();
  if (options_.wave.empty()) return;
  std::vector<std::string> scopes;
  for (const Chip* chip : hdl::chips()) scopes.push_back(chip->instance().name());
  if (options_.wave_controller) scopes.clear();
  wave_ = design_->record(options_.wave, scopes);
}

Rig::~Rig() {
  try {
    finish();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "veriflash: %s\n", error.what());
  }
}

// A shell makes its chip in the first evaluation.
void Rig::open_shells() {
  hdl::Embedding embedding{options_.settings};
  embedding.tracing = !options_.wave.empty();
  if (!options_.part.empty()) {
    embedding.options.insert(embedding.options.begin(), "part=" + options_.part);
  }
  embedding.print = [this](const std::string& text) {
    if (options_.print) options_.print(text);
    for (const Chip* chip : hdl::chips()) stop_ |= chip->instance().should_stop();
    if (stop_) clocks_to_poll_caller_ = 1;
  };
  const std::unique_ptr<hdl::Embedding, void (*)(hdl::Embedding*)> scope(
      &embedding, [](hdl::Embedding*) { hdl::embed(nullptr); });
  hdl::embed(&embedding);
  design_->eval();
  for (const Chip* chip : hdl::chips()) {
    if (options_.record) chip->instance().record();
  }
}

// The reset takes no time, so that the chip never sees what the registers held before it.
void Rig::power_on() {
  drop_transfers();
  for (Bit* input : {signals_.clk, signals_.rst_n, signals_.clk90, signals_.skip}) {
    if (input != nullptr) *input = 0;
  }
  *signals_.vcc = 1;
  open_shells();
  for (unsigned edge = 1; edge <= 2 * kSettleClocks; ++edge) {
    for (Bit* clock : {signals_.clk, signals_.clk90}) {
      if (clock == nullptr) continue;
      *clock = edge % 2;
      design_->eval();
    }
  }
  *signals_.rst_n = 1;
  design_->eval();
}

// Between clocks, `time_` is that of the last falling edge.
void Rig::tick() {
  const Time start = time_;
  Bit* const clk90 = signals_.clk90;
  if (clk90 != nullptr && *clk90 != 0) change_at(start + half_period_ / 2, *clk90, 0);

  lite_.sample();
  source_.sample();
  sink_.sample();
  if (agent_ != nullptr) agent_->sample();
  change_at(start + half_period_, *signals_.clk, 1);
  ++clocks_;
  if (clk90 != nullptr && *signals_.need_clk90 != 0) change_at(time_ + half_period_ / 2, *clk90, 1);

  // The new inputs are evaluated with the falling edge, which saves an evaluation.
  if (wave_) follow_chip(start + period());
  lite_.drive(options_.stalls, clocks_);
  source_.drive(options_.stalls, clocks_);
  sink_.drive(options_.stalls, clocks_);
  if (agent_ != nullptr) agent_->drive(options_.stalls, clocks_);
  change_at(start + period(), *signals_.clk, 0);

  if (--clocks_to_poll_caller_ == 0) poll_caller();
}

inline void Rig::change_at(Time time, Bit& input, Bit value) {
  if (wave_) follow_chip(time);
  input = value;
  eval_at(time);
}

inline void Rig::eval_at(Time time) {
  if (wave_ && time != time_) wave_->dump(time_);
  time_ = time;
  design_->eval_at(time);
}

// The controller only sees the chip at its clock edges, but a wave shows when outputs really
// change.
void Rig::follow_chip(Time until) {
  for (Time next = next_deadline(); next > time_ && next < until; next = next_deadline()) {
    eval_at(next);
  }
}

void Rig::poll_caller() {
  clocks_to_poll_caller_ = kHeartbeatClocks;
  if (stop_) {
    clocks_to_poll_caller_ = 1;
    drop_transfers();
    throw Stopped();
  }
  if (heartbeat) heartbeat();
}

void Rig::advance(Time end) {
  if (time_ >= abort_at_) throw Aborted();
  if (signals_.idle_clocks != nullptr && *signals_.idle_clocks > kSettleClocks) skip_idle(end);
  tick();
}

void Rig::skip_idle(Time end) {
  const Time deadline = next_deadline();
  const std::uint64_t bytes = bytes_moved();
  const bool stable = clocks_ == stable_at_clock_ + 1 && deadline == stable_deadline_ &&
                      bytes == stable_bytes_ && source_.resting() && sink_.resting() &&
                      (agent_ == nullptr || agent_->resting()) &&
                      (signals_.clk90 == nullptr || *signals_.clk90 == 0);
  stable_clocks_ = stable ? stable_clocks_ + 1 : 0;
  stable_at_clock_ = clocks_;
  stable_deadline_ = deadline;
  stable_bytes_ = bytes;
  if (stable_clocks_ < kSettleClocks) return;

  // The clocks next to whatever ends the idle time are simulated.
  const std::int64_t room = (std::min({end, abort_at_, deadline}) - time_).ps() / period().ps();
  const std::int64_t clocks = std::min<std::int64_t>(room, *signals_.idle_clocks) - 2;
  if (clocks <= 0) return;
  if (signals_.skip != nullptr) {
    *signals_.skip_clocks = clocks;
    *signals_.skip = 1;
    design_->eval();
    *signals_.skip = 0;
  }
  eval_at(time_ + period() * clocks);
  clocks_ += clocks;
  skipped_clocks_ += clocks;
}

void Rig::access() {
  for (unsigned clock = 0; lite_.busy(); ++clock) {
    if (clock == kAccessTimeoutClocks) {
      throw BusError(format("AXI4-Lite: no answer in {} clocks", kAccessTimeoutClocks));
    }
    tick();
  }
  // A CPU would finish its access too.
  if (time_ >= abort_at_) throw Aborted();
}

std::uint32_t Rig::read(std::uint32_t offset) {
  lite_.start_read(offset);
  access();
  if (!lite_.okay()) throw BusError(format("AXI4-Lite: reading {} gave an error", hex(offset)));
  return lite_.data();
}

bool Rig::write(std::uint32_t offset, std::uint32_t value) {
  return write_strobed(offset, value, 0xF);
}

bool Rig::write_strobed(std::uint32_t offset, std::uint32_t value, unsigned strobes) {
  lite_.start_write(offset, value, strobes);
  access();
  return lite_.okay();
}

bool Rig::wait_streams(Duration timeout) {
  return run_until([this] { return !source_.busy() && !sink_.busy(); }, time_of(timeout));
}

void Rig::cancel_streams() {
  source_.cancel();
  sink_.cancel();
}

bool Rig::wait_interrupt(Duration timeout) {
  return run_until([this] { return interrupt(); }, time_of(timeout));
}

void Rig::delay(Duration duration) { run_for(time_of(duration)); }

void Rig::run_for(Time duration) {
  run_until([] { return false; }, duration);
}

void Rig::drop_transfers() {
  lite_.reset();
  cancel_streams();
  if (agent_ != nullptr) agent_->reset();
}

void Rig::reset(unsigned clocks) {
  drop_transfers();
  *signals_.rst_n = 0;
  while (clocks-- > 0) tick();
  *signals_.rst_n = 1;
}

void Rig::set_power(bool on) { change_at(time_, *signals_.vcc, on); }

void Rig::cycle_power(Time off_for) {
  set_power(false);
  reset(std::max<std::int64_t>(kSettleClocks, off_for.ps() / period().ps() + 1));
  set_power(true);
}

bool Rig::attempt(Time duration, const std::function<void()>& work) {
  const Time outer = std::exchange(abort_at_, std::min(abort_at_, time_ + duration));
  try {
    work();
    abort_at_ = outer;
    return true;
  } catch (const Aborted&) {
    // The memory of the transfers has gone with the work's stack.
    drop_transfers();
    abort_at_ = outer;
    return false;
  } catch (...) {
    drop_transfers();
    abort_at_ = outer;
    throw;
  }
}

Chip& Rig::chip(const std::string& name) const { return find_chip(name); }

const Options& Rig::chip_options() const { return chip().instance().options(); }

std::uint64_t Rig::bytes_moved() const {
  return source_.beats() * signals_.source.data.bytes() +
         sink_.beats() * signals_.sink.data.bytes() +
         (agent_ != nullptr ? agent_->bytes_moved() : 0);
}

const Report& Rig::finish() {
  if (std::exchange(finished_, true)) return report_;
  // Only a chip that has finished has judged its last word, and the run as a whole. A file that it
  // cannot write must not cost the report.
  std::exception_ptr unwritten;
  for (const Chip* chip : hdl::chips()) {
    try {
      chip->instance().finish();
    } catch (const Error&) {
      unwritten = std::current_exception();
    }
    report_.devices.push_back(chip->instance().report());
  }
  if (options_.on_finish) options_.on_finish(report_);
  if (options_.on_end) options_.on_end(time_);
  if (wave_) wave_->dump(time_);
  design_->final();
  if (wave_) wave_->close();
  if (unwritten) std::rethrow_exception(unwritten);
  return report_;
}

}  // namespace veriflash::bench
