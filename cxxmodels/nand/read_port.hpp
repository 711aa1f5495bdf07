// The AC checks of read cycles.
#pragma once

#include <utility>

#include "nand/output_stage.hpp"

namespace veriflash::nand {

/// Gives the time of an event and forgets it, so that the gap from it is measured only once.
inline Time take(Time& mark) { return std::exchange(mark, Time::never()); }

class ReadPort {
 public:
  ReadPort(Context& context, const ReadPath& read_path)
      : context_(context), read_path_(read_path) {}

  void reset() { marks_ = {}; }
  void on_cle_change(const Instant& instant);
  void on_ale_change(const Instant& instant);
  void on_ce_change() { marks_.read_under_cle = marks_.read_under_ale = Time::never(); }
  void on_io_release(Time now) {
    marks_.released = cleared(Rule::tIR, marks_.read_against_host, now);
  }
  void on_write(Time now);
  void on_read(const Instant& instant, const OutputStage& output, bool we_low);
  void on_read_end(Time now);

  /// When the last read ended, unless a later cycle has been measured from it already.
  Time take_read_end() { return take(marks_.read_ended); }
  /// When the last cycle began if it read the status, or else never.
  Time status_read_began() const { return marks_.status_read ? marks_.read_began : Time::never(); }

 private:
  /// When things last happened. Never means not yet, or that the gap from it has been measured.
  struct Marks {
    Time cle_fell = Time::never();
    Time ale_fell = Time::never();
    Time released = Time::never();
    Time write_ended = Time::never();
    Time read_began = Time::never();
    Time read_ended = Time::never();
    bool status_read = false;  ///< The last cycle read the status.
    // A read that began too soon, until the host catches up. The gap is then negative.
    Time read_under_cle = Time::never();
    Time read_under_ale = Time::never();
    Time read_against_host = Time::never();
  };

  Time cleared(Rule rule, Time& early_read, Time now);

  Context& context_;
  Checker& checker_ = context_.checker;
  const ReadPath& read_path_;
  Marks marks_;
};

}  // namespace veriflash::nand
