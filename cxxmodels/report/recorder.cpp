#include "report/recorder.hpp"

#include <algorithm>
#include <tuple>

namespace veriflash {
namespace {

constexpr std::size_t kRecentSamples = 8192;
/// Kept on either side of each edge of a gap: two bytes on a serial bus.
constexpr std::size_t kSamplesAroundEdge = 128;
constexpr std::size_t kOperationsBeforeFinding = 3;
/// At least, so that a finding that ends a run shows its edge.
constexpr Time kLastSampleLasts = 5_ns;

auto levels_of(const Sample& s) {
  return std::tie(s.pins.level, s.pins.unknown, s.pins.bus, s.pins.bus_driven, s.pins.bus_unknown,
                  s.outputs.bus, s.outputs.driven, s.outputs.invalid, s.outputs.ready);
}

Sample hole_from(Time at) { return {.at = at, .kept = false}; }

}  // namespace

Recorder::Recorder(const Family& family, Model& model)
    : model_(model),
      recording_{&family, model.context().geometry.bus_bits, !model.context().recorded},
      last_edges_(family.pins.size()) {
  model.context().observers.push_back(this);
  model.observe_pins();
}

void Recorder::on_instant(Time at, const Pins& pins, const Outputs& outputs) {
  if (command_due_) note_command();
  const Sample sample{at, pins, outputs, command_};
  if (recent_.empty() || levels_of(sample) != levels_of(recent_.back())) add(sample);
}

/// The model obeys an instant after showing it to us, so its opcode is known one instant later.
void Recorder::note_command() {
  command_due_ = false;
  const std::uint8_t opcode = model_.debug().command;
  // Before its first command a model says 00h.
  if (opcode == command_.value_or(0)) return;
  command_ = opcode;
  recent_.back().command = opcode;
  for (const Open& open : open_) recording_.excerpts[open.excerpt].samples.back().command = opcode;
}

void Recorder::add(const Sample& sample) {
  if (!recent_.empty()) {
    const Instant instant{sample.at, recent_.back().pins, sample.pins};
    for (std::size_t i = 0; i < last_edges_.size(); ++i) {
      std::optional<Edge>& edge = last_edges_[i];
      if (instant.changed(recording_.family->pins[i].pin)) {
        edge = Edge{recent_.back(), sample, Time::never()};
      } else if (edge && edge->until == Time::never()) {
        edge->until = sample.at;
      }
    }
  }
  if (recent_.size() == kRecentSamples) recent_.pop_front();
  recent_.push_back(sample);
  command_due_ = true;

  for (Open& open : open_) {
    recording_.excerpts[open.excerpt].samples.push_back(--open.wanted > 0 ? sample
                                                                          : hole_from(sample.at));
  }
  std::erase_if(open_, [](const Open& open) { return open.wanted == 0; });
}

void Recorder::on_operation(const Operation& operation) {
  recording_.timeline.add(operation);
  if (last_operations_.size() == kOperationsBeforeFinding) last_operations_.pop_front();
  last_operations_.push_back(operation);
}

void Recorder::on_finding(const Finding& finding) {
  if (!recent_.empty()) keep_excerpt(recording_.excerpts.size(), finding);
}

void Recorder::on_worst(const Finding& finding) {
  if (recent_.empty()) return;
  const std::size_t place =
      worst_excerpts_.try_emplace(finding.rule, recording_.excerpts.size()).first->second;
  std::erase_if(open_, [place](const Open& open) { return open.excerpt == place; });
  keep_excerpt(place, finding);
}

void Recorder::keep_excerpt(std::size_t place, const Finding& finding) {
  const Time since = finding.since == Time::never() ? finding.time : finding.since;
  open_.push_back({place, kSamplesAroundEdge});
  if (place == recording_.excerpts.size()) recording_.excerpts.emplace_back();
  recording_.excerpts[place] = {
      finding.rule,
      finding.time,
      samples_around(std::min(since, finding.time), std::max(since, finding.time)),
      {last_operations_.begin(), last_operations_.end()}};
  if (is_capture_rule(finding.rule)) recording_.excerpts[place].window = model_.capture().checked();
}

std::vector<Sample> Recorder::samples_around(Time earlier, Time later) const {
  std::vector<Sample> samples;
  if (earlier < recent_.front().at) {
    const auto edge = std::ranges::find_if(
        last_edges_, [&](const std::optional<Edge>& e) { return e && e->after.at == earlier; });
    if (edge != last_edges_.end()) {
      samples = {(*edge)->before, (*edge)->after, hole_from((*edge)->until)};
    }
  }
  const auto index_of = [&](Time time) {
    return std::ranges::lower_bound(recent_, time, {}, &Sample::at) - recent_.begin();
  };
  const std::ptrdiff_t size = std::ssize(recent_);
  const std::ptrdiff_t anchors[] = {earlier < recent_.front().at ? size : index_of(earlier),
                                    index_of(later), size};
  for (std::ptrdiff_t index = 0; index < size; ++index) {
    const bool near = std::ranges::any_of(anchors, [&](std::ptrdiff_t anchor) {
      return std::abs(index - anchor) <= std::ptrdiff_t{kSamplesAroundEdge};
    });
    if (near) {
      samples.push_back(recent_[index]);
    } else if (!samples.empty() && samples.back().kept) {
      samples.push_back(hole_from(recent_[index].at));
    }
  }
  return samples;
}

Recording Recorder::recording() const {
  Recording recording = recording_;
  for (const Open& open : open_) {
    std::vector<Sample>& samples = recording.excerpts[open.excerpt].samples;
    samples.push_back(hole_from(std::max(model_.now(), samples.back().at + kLastSampleLasts)));
  }
  return recording;
}

}  // namespace veriflash
