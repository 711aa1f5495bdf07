#include "core/capture.hpp"

#include <algorithm>
#include <bit>

#include "core/text.hpp"
#include "core/times.hpp"

namespace veriflash {
namespace {

/// No chip puts out words faster.
constexpr Time kShortestWord = 1_ns;
constexpr std::uint64_t kLeastRecentWords = 4;
/// A sample that comes this long after the last word was meant for something else.
constexpr Time kLatestSample = 1_us;

std::uint64_t words_to_keep(Time board_delay) {
  return std::bit_ceil(kLeastRecentWords + board_delay.ps() / kShortestWord.ps());
}

}  // namespace

Capture::Capture(Checker& checker, const Options& options)
    : checker_(checker),
      point_(options.sample),
      board_delay_(options.board_delay),
      samples_at_next_(point_ && point_->edge == SampleEdge::next),
      in_use_(point_.has_value()),
      recent_(words_to_keep(board_delay_)),
      index_mask_(recent_.size() - 1),
      most_lateness_(Time() - board_delay_) {
  checker.set_limit(checker.id_of(CommonRule::capture_setup), options.sample_setup);
  checker.set_limit(checker.id_of(CommonRule::capture_hold), options.sample_hold);
}

[[gnu::noinline]] void Capture::begin_burst() {
  if (in_use_ && streams_) {
    check_alignment();
    alignment_ = {};
    alignment_.before = strays_;
    alignment_.breaches_before = breaches();
  }
  in_burst_ = true;
  burst_first_ = launched_ + 1;
  words_before_burst_ = counts_.words;
  burst_samples_ = 0;
  burst_ended_ = Time::never();
}

[[gnu::noinline]] void Capture::note_extremes(const Word& last) {
  if (const Time width = last.until.at - last.from.at; width < least_width_) {
    least_width_ = width;
    narrowest_ = last;
  }
  if (const Time lateness = last.from.at - last.rise; lateness > most_lateness_) {
    most_lateness_ = lateness;
    latest_ = last;
  }
}

[[gnu::noinline]] void Capture::check_ended_word() {
  due_ = Time::never();
  const Word& last = word();
  if (launched_ == burst_first_) alignment_.first_word = last;
  if (last.sampled()) {
    // A host that is late by a whole word ends on one that it never asked for.
    const bool slipped = !last.asked_for() && launched_ > burst_first_ &&
                         last.first_sample - board_delay_ >= last.from.at &&
                         burst_samples_ == words_in_burst();
    check(slipped ? word(launched_ - 1) : last, last.first_sample, last.last_sample);
  }
  if (!point_ || samples_at_next_ || !last.asked_for()) return;
  const Time at = (point_->edge == SampleEdge::fall ? last.launched : last.rise) + point_->offset;
  if (!last.sampled()) ++counts_.checked_words;
  check(last, at, at);
}

/// A host that is off by whole words may have every sample inside some window: the last one lasts
/// until the chip is deselected, and a call before the first belongs to no word.
void Capture::check_alignment() {
  const auto& [before, within, first_word, first_sampled, last_sampled, known] = alignment_;
  if (!streams_ || !first_word.asked_for() || within.count == 0 || breaches() != known) return;
  const std::uint64_t words = words_in_burst();
  if (within.count == words && first_sampled > burst_first_) {
    check(first_word, within.first, within.first);
  } else if (before.count != 0 && before.count + within.count == words &&
             last_sampled < burst_first_ + words - 1) {
    check(first_word, before.first, before.first);
  }
}

std::uint64_t Capture::breaches() const {
  return checker_.tally(checker_.id_of(CommonRule::capture_setup)).violations +
         checker_.tally(checker_.id_of(CommonRule::capture_hold)).violations;
}

[[gnu::noinline]] void Capture::sample_at_next(Time now) {
  if (!selected_ || !word().asked_for()) return;
  if (!word().sampled()) ++counts_.checked_words;
  check(word(), now + point_->offset, now + point_->offset);
}

void Capture::abandon(Time now) {
  if (open_) {
    close({now, "the end of the read"});
    word().rise = Time::never();
    end_word();
    word().from.at = earlier(word().from.at, now);
  }
  end_burst(now);
}

void Capture::sample(Time now) {
  // The first call of a run may come when its burst's first word has ended unseen.
  if (!in_use_ && launched_ > burst_first_ && launched_ - burst_first_ <= index_mask_) {
    alignment_.first_word = word(burst_first_);
  }
  in_use_ = true;
  if (open_) due_ = word().until.at;
  advance(now);
  const std::uint64_t number = word_meant(now - board_delay_);
  if (number == 0) {
    ++counts_.stray_samples;
    strays_.add(now);
    return;
  }
  if (number >= burst_first_) {
    if (alignment_.within.count == 0) alignment_.first_sampled = number;
    alignment_.last_sampled = number;
    alignment_.within.add(now);
  }
  Word& meant = word(number);
  if (!meant.sampled()) {
    meant.first_sample = now;
    ++counts_.checked_words;
    if (number >= burst_first_) ++burst_samples_;
  }
  meant.last_sample = now;
  if (number != launched_ || !open_) check(meant, now, now);
}

/// The number of the word that a sample is meant for, or 0. The host can only mean one that it has
/// launched. Between two windows it is late for the first, unless it has sampled that one already.
std::uint64_t Capture::word_meant(Time at_chip) {
  const std::uint64_t oldest = launched_ > index_mask_ ? launched_ - index_mask_ : 1;
  std::uint64_t coming = launched_ + 1;  // The first word that is not valid yet
  while (coming > oldest && word(coming - 1).from.at > at_chip) --coming;
  if (coming == oldest) {
    while (coming < launched_ && (!word(coming).asked_for() || word(coming).sampled())) ++coming;
    return launched_ != 0 ? coming : 0;
  }

  const Word& last = word(coming - 1);
  const Time lateness = at_chip - last.until.at;
  if (lateness <= Time()) return coming - 1;
  if (coming <= launched_) {
    const bool missed = last.asked_for() && !last.sampled() && coming > burst_first_ &&
                        lateness < word(coming).from.at - word(coming).launched;
    return missed ? coming - 1 : coming;
  }
  if (lateness > kLatestSample || at_chip > burst_ended_ || burst_samples_ >= words_in_burst())
    return 0;
  // The last word of a burst may be one that the host never asked for.
  const bool surplus = !last.asked_for() && launched_ > burst_first_;
  return surplus ? launched_ - 1 : launched_;
}

void Capture::check(const Word& word, Time first_sample, Time last_sample) {
  first_sample = later(first_sample, Time());
  checked_ = {word.from.at + board_delay_, word.until.at + board_delay_, first_sample,
              word.from.row, word.until.row};
  const RuleId setup = checker_.id_of(CommonRule::capture_setup);
  const RuleId hold = checker_.id_of(CommonRule::capture_hold);
  checker_.require_order(setup, checked_.from, first_sample);
  if (checked_.until == Time::never()) return;

  // A window that is too narrow for any sample point is one finding.
  const bool early = first_sample - checked_.from < checker_.tally(setup).limit;
  checked_.sample = later(last_sample, Time());
  if (early && checked_.until - checked_.sample < checker_.tally(hold).limit) return;
  checker_.require_order(hold, checked_.sample, checked_.until);
}

void Capture::finish() {
  // The run may end before the `rise` of a word that the host has taken.
  const bool cut_short = open_ && word().sampled() && !word().asked_for();
  if (open_) end_word();
  check_alignment();
  if (cut_short) ++counts_.words;
}

ReadWindow Capture::window_of(const Word& word) const {
  const Time shift = board_delay_ - word.launched;
  return {word.from.at + shift, word.until.at + shift, word.rise - word.launched, word.from.row,
          word.until.row};
}

std::optional<ReadWindow> Capture::narrowest() const {
  if (narrowest_.until.at == Time::never()) return std::nullopt;
  return window_of(narrowest_);
}

std::string Capture::rise_hint() const {
  if (!latest_.asked_for()) return "";
  const ReadWindow window = window_of(latest_);
  return format(
      "read data is not valid yet when its strobe rises: at {} it came {} too late ({}{}). A host "
      "that samples at that edge reads wrong data. Say when yours does, with the option sample or "
      "by calling sample()",
      in_ns(latest_.rise), in_best_unit(window.from - window.rise), window.from_row,
      board_delay_ != Time() ? " and board_delay" : "");
}

std::string Capture::explain() const {
  const SampledWindow& w = checked_;
  std::string text = format("in a window from {} ({})", in_ns(w.from), w.from_row);
  if (w.until != Time::never()) text += format(" to {} ({})", in_ns(w.until), w.until_row);
  if (w.until <= w.from) text += ", which closes before it opens";
  if (board_delay_ != Time())
    text += format(", with a board delay of {}", in_best_unit(board_delay_));
  return text;
}

}  // namespace veriflash
