// Read capture: when each word is valid at the host's pins, and whether the host samples it then.
//
//   strobe  ‾‾‾\_________/‾‾‾‾‾‾\______
//              ^fall     ^rise  ^next
//   data    ---<xxxxxx|    word    |xxx
//                     ^from        ^until
//                     |-setup-|hold|
//                             ^sample
//
// The window is the datasheet's, whatever the option `windows` puts on the pins. Its end depends on
// later edges, so a word is checked only when it is over.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/checker.hpp"
#include "core/read_window.hpp"

namespace veriflash {

/// One end of a window at the chip's pins, and the datasheet row that sets it.
struct Bound {
  Time at = Time::never();
  const char* row = "";
};

class Capture {
 public:
  Capture(Checker& checker, const Options& options);

  // What a bus layer tells, as it commits each edge.

  /// The chip's words are a stream, of which a host takes each once. So a host that takes as many
  /// as it asked for, but not the same ones, is off by whole words.
  void expect_streams() { streams_ = true; }
  /// A word is on its way, and valid from `from`. If the last one is still valid, it now ends at
  /// `last_until`.
  void launch(Time now, Bound from, Bound last_until) {
    if (open_) {
      if (now < word().until.at) word().until = last_until;
      end_word();
    }
    if (!in_burst_) [[unlikely]] {
      begin_burst();
    } else if (samples_at_next_) [[unlikely]] {
      sample_at_next(now);
    }
    ++launched_;
    word() = {now, from};
    open_ = selected_ = true;
  }
  /// The word's `rise` came. Without one the host has not asked for it.
  void strobe(Time now) {
    if (open_) word().rise = now;
  }
  /// The word ends at `until`, unless it ends sooner already.
  void close(Bound until) {
    if (!open_ || word().until.at <= until.at) return;
    word().until = until;
    if (in_use_) due_ = until.at;
  }
  /// The word that is launched next is not this one's `next`.
  void deselect() { selected_ = false; }
  /// The host has turned to something other than reading: a write cycle, or a new frame.
  void end_burst(Time now) {
    strays_.count = 0;
    if (!in_burst_) return;
    in_burst_ = false;
    burst_ended_ = now;
  }

  /// A power cut or a reset breaks the read off, so the host cannot expect its last word.
  void abandon(Time now);

  // For the model.

  /// Checks the last word if it has ended by `now`, without waiting for another edge.
  void advance(Time now) {
    if (now >= due_) [[unlikely]] {
      end_word();
    }
  }
  /// The host's register takes the bus. Edges of this instant must not have been told yet.
  void sample(Time now);
  void finish();

  // For findings and reports.

  /// Whether the testbench has said when its host samples.
  bool in_use() const { return in_use_; }
  const CaptureCounts& counts() const { return counts_; }
  std::optional<ReadWindow> narrowest() const;
  /// Why a host that samples at `rise` would read wrong data, or "" if it would not.
  std::string rise_hint() const;
  /// The window and the sample that are being checked.
  const SampledWindow& checked() const { return checked_; }
  std::string explain() const;

 private:
  struct Word {
    Time launched = Time::never();
    Bound from;
    Bound until;
    Time rise = Time::never();
    Time first_sample = Time::never();  ///< Of the calls of `sample` that were meant for it.
    Time last_sample = Time::never();

    bool asked_for() const { return rise != Time::never(); }
    bool sampled() const { return first_sample != Time::never(); }
  };

  /// Some calls of `sample`.
  struct Calls {
    std::uint64_t count = 0;
    Time first;

    void add(Time now) {
      if (count++ == 0) first = now;
    }
  };

  /// How the calls of `sample` lie against a burst.
  struct Alignment {
    Calls before;  ///< Since the host's last other cycle.
    Calls within;
    Word first_word;
    std::uint64_t first_sampled = 0, last_sampled = 0;  ///< The numbers of those words.
    std::uint64_t breaches_before = 0;
  };

  /// Words are numbered from 1 on.
  Word& word(std::uint64_t number) { return recent_[number & index_mask_]; }
  Word& word() { return word(launched_); }

  void end_word() {
    open_ = false;
    const Word& last = word();
    if (last.asked_for()) {
      ++counts_.words;
      if (last.until.at - last.from.at < least_width_ || last.from.at - last.rise > most_lateness_)
          [[unlikely]] {
        note_extremes(last);
      }
    }
    if (in_use_) check_ended_word();
  }
  void begin_burst();
  void note_extremes(const Word& last);
  void check_ended_word();
  void check_alignment();
  std::uint64_t breaches() const;
  void sample_at_next(Time now);
  std::uint64_t word_meant(Time at_chip);
  std::uint64_t words_in_burst() const { return counts_.words - words_before_burst_; }
  void check(const Word& word, Time first_sample, Time last_sample);
  ReadWindow window_of(const Word& word) const;

  Checker& checker_;
  const std::optional<SamplePoint> point_;
  const Time board_delay_;
  const bool samples_at_next_;
  bool in_use_;
  bool streams_ = false;

  /// The last words, as far back as one that may still be on its way over the board.
  std::vector<Word> recent_;
  std::uint64_t index_mask_;
  std::uint64_t launched_ = 0;
  bool open_ = false;      ///< The last word's end may still move.
  bool selected_ = false;  ///< Ever since the last launch.
  Time due_ = Time::never();

  // A burst is a run of words with no other cycle between them.
  bool in_burst_ = false;
  std::uint64_t burst_first_ = 1;
  std::uint64_t words_before_burst_ = 0;
  std::uint64_t burst_samples_ = 0;  ///< Its words that `sample` was called for.
  Time burst_ended_ = Time::never();
  Alignment alignment_;
  Calls strays_;  ///< Since the host's last other cycle.

  CaptureCounts counts_;
  Time least_width_ = Time::never();
  Time most_lateness_;  ///< From `rise` to the start of the window, at the chip's pins.
  Word narrowest_;
  Word latest_;
  SampledWindow checked_;
};

}  // namespace veriflash
