// A clock, a reset, a supply and AXI around a Verilated controller with a chip on its pins.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "drivers/port.hpp"
#include "harness/axi.hpp"
#include "harness/design.hpp"
#include "harness/rig_options.hpp"
#include "veriflash/chip.hpp"

namespace veriflash::bench {

/// A bus that only one kind of rig has.
class Agent {
 public:
  virtual ~Agent() = default;
  /// Just before a rising edge: see which handshakes it will complete.
  virtual void sample() = 0;
  /// Just after it: set the inputs for the next one.
  virtual void drive(const Stalls& stalls, std::uint64_t clock) = 0;
  /// Whether it has nothing to do until the controller moves, so that clocks may be skipped.
  virtual bool resting() const = 0;
  /// Drops what is under way, and with it every pointer to its caller's memory.
  virtual void reset() = 0;
  /// Data bytes so far, for showing progress.
  virtual std::uint64_t bytes_moved() const { return 0; }
};

/// Thrown out of a rig when its chip has `on_error=stop` and has seen an error.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped at the first error") {}
};

/// Only one rig may exist at a time. It starts at time 0, with the controller just out of reset.
/// A controller that breaks an AXI rule, or leaves an access unanswered, throws BusError.
class Rig : public Port {
 public:
  Rig(std::unique_ptr<Design> design, RigOptions options);
  ~Rig() override;

  std::uint32_t clock_hz() const override { return options_.clock_hz; }
  std::uint32_t read(std::uint32_t offset) override;
  bool write(std::uint32_t offset, std::uint32_t value) override;
  void send(std::span<const std::uint8_t> bytes) override { source_.push(bytes); }
  void receive(std::span<std::uint8_t> bytes) override { sink_.push(bytes); }
  bool wait_streams(Duration timeout) override;
  void cancel_streams() override;
  bool wait_interrupt(Duration timeout) override;
  void delay(Duration duration) override;
  Duration now() const override { return Duration(time_.ps() / 1000); }

  /// A write with only some of the four byte strobes.
  bool write_strobed(std::uint32_t offset, std::uint32_t value, unsigned strobes);
  bool interrupt() const { return *signals_.irq != 0; }
  const StreamSource& source() const { return source_; }
  const StreamSink& sink() const { return sink_; }
  /// The agent must outlive its use; null detaches it. Attached, it costs two calls a clock.
  void attach(Agent* agent) { agent_ = agent; }

  Time time() const { return time_; }
  /// Whole picoseconds in each half, and never shorter than the frequency gives.
  Time period() const { return half_period_ * 2; }
  std::uint64_t clocks() const { return clocks_; }
  std::uint64_t skipped_clocks() const { return skipped_clocks_; }

  /// One clock, never skipped.
  void tick();
  void run_for(Time duration);
  /// Runs until `done()`, which must not turn true while the controller is idle. False if the time
  /// ran out first.
  template <class Done>
  bool run_until(Done done, Time timeout) {
    const Time end = time_ + timeout;
    while (!done()) {
      if (time_ >= end) return false;
      advance(end);
    }
    return true;
  }

  /// Holds the controller in reset for that many clocks, and drops all transfers.
  void reset(unsigned clocks = 4);
  /// Switches the chip's supply.
  void set_power(bool on);
  /// A power cut of the whole board: the supply drops, and the controller stays in reset until it
  /// is back.
  void cycle_power(Time off_for = 1_us);
  /// Runs `work`, but abandons it after `duration` by throwing through it, as a reset or a power
  /// cut abandons firmware. True if the work ended first.
  bool attempt(Time duration, const std::function<void()>& work);

  const RigOptions& options() const { return options_; }
  Design& design() const { return *design_; }
  /// The chip behind a shell. Its back door and findings can be used until `finish()`.
  Chip& chip(const std::string& name = "flash") const;
  /// The options of the chip `flash`.
  const Options& chip_options() const;
  /// Ends the simulation, judges the last instant and closes the wave. Later calls give the same.
  const Report& finish();

  /// Called several times a second. It may throw.
  std::function<void()> heartbeat;
  std::uint64_t bytes_moved() const;
  /// The words read under `set_probing`. The chip is not told when those were taken.
  virtual std::uint64_t probed_words() const { return 0; }

 private:
  struct Aborted {};

  void open_shells();
  void power_on();
  void access();
  void advance(Time end);
  void skip_idle(Time end);
  void poll_caller();
  void drop_transfers();
  void change_at(Time time, Bit& input, Bit value);
  void eval_at(Time time);
  void follow_chip(Time until);

  RigOptions options_;
  std::unique_ptr<Design> design_;
  Signals signals_;
  LiteMaster lite_;
  StreamSource source_;
  StreamSink sink_;
  Agent* agent_ = nullptr;
  std::unique_ptr<Wave> wave_;

  Time half_period_;
  Time time_;
  Time abort_at_ = Time::never();
  std::uint64_t clocks_ = 0;
  std::uint64_t skipped_clocks_ = 0;
  std::uint64_t clocks_to_poll_caller_ = 1;

  // What idle skipping has seen: for how many clocks nothing has moved, and what it compares.
  unsigned stable_clocks_ = 0;
  std::uint64_t stable_at_clock_ = 0;
  std::uint64_t stable_bytes_ = 0;
  Time stable_deadline_;

  bool stop_ = false;
  bool finished_ = false;
  Report report_;
};

}  // namespace veriflash::bench
