#include "report/time_axis.hpp"

#include <algorithm>
#include <span>

namespace veriflash {
namespace {

using Stretch = TimeAxis::Stretch;

constexpr double kLongestStretch = 170;
constexpr double kShortenedStretch = 56;
// The room for the span from the first mark to the last, in shares of the width.
constexpr double kLeastSpan = 0.06, kUsualSpan = 0.34, kMostSpan = 0.6;
/// Of the room that is left, what led to the finding gets more than what followed.
constexpr double kShareBefore = 0.66;

/// The median time between changes that the host makes; longer ones are waits, not cycles.
double usual_step_ps(const std::vector<Sample>& samples) {
  std::vector<Time> steps;
  Time last = Time::never();
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (!samples[i].kept || samples[i].pins.level == samples[i - 1].pins.level) continue;
    if (last < samples[i].at && samples[i].at - last <= 5_us) steps.push_back(samples[i].at - last);
    last = samples[i].at;
  }
  if (steps.empty()) return static_cast<double>((25_ns).ps());
  std::ranges::sort(steps);
  return static_cast<double>(steps[steps.size() / 2].ps());
}

double width_of(std::span<const Stretch> stretches) {
  double sum = 0;
  for (const Stretch& stretch : stretches) sum += stretch.width;
  return sum;
}

/// Appends the stretches between two marks, without their middle if they need more than `room`.
void append_within(std::vector<Stretch>& all, std::span<const Stretch> between, double room) {
  if (width_of(between) <= room) {
    all.insert(all.end(), between.begin(), between.end());
    return;
  }
  const double side = (room - kShortenedStretch) / 2;
  std::size_t head = 0;
  std::size_t tail = 0;
  while (width_of(between.first(head + 1)) <= side) ++head;
  while (width_of(between.last(tail + 1)) <= side) ++tail;
  const auto middle = between.subspan(head, between.size() - head - tail);
  all.insert(all.end(), between.begin(), middle.begin());
  all.push_back({middle.front().from, middle.back().to,
                 middle.size() == 1 ? middle.front().sample : nullptr, true, kShortenedStretch});
  all.insert(all.end(), middle.end(), between.end());
}

}  // namespace

TimeAxis::TimeAxis(const std::vector<Sample>& samples, std::vector<Time> marks, double width,
                   double step) {
  std::ranges::sort(marks);
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  const auto span = static_cast<double>((marks.back() - marks.front()).ps());
  scale_ = step / usual_step_ps(samples);
  const bool to_scale = span * scale_ <= 3 * kMostSpan * width;
  if (span > 0 && to_scale) {
    scale_ = std::clamp(scale_, kLeastSpan * width / span, kUsualSpan * width / span);
    scale_ = std::max(scale_, std::min(step / usual_step_ps(samples), kMostSpan * width / span));
  }

  const std::vector<Stretch> all = cut(samples, marks, to_scale);
  const auto starting = [&](Time mark) {
    return std::ranges::lower_bound(all, mark, {}, &Stretch::from);
  };
  for (std::size_t i = 1; i < marks.size(); ++i) {
    append_within(stretches_, {starting(marks[i - 1]), starting(marks[i])},
                  to_scale ? width : kMostSpan * width / static_cast<double>(marks.size() - 1));
  }

  const double spare = width - width_of(stretches_);
  double room = kShareBefore * spare;
  for (auto at = starting(marks.front()); at != all.begin() && at[-1].sample && room > 0; --at) {
    stretches_.insert(stretches_.begin(), clipped(at[-1], room, true));
    room -= stretches_.front().width;
  }
  room = width - width_of(stretches_);
  for (auto at = starting(marks.back()); at != all.end() && at->sample && room > 0; ++at) {
    stretches_.push_back(clipped(*at, room, false));
    room -= stretches_.back().width;
  }

  double x = 0;
  for (Stretch& stretch : stretches_) {
    stretch.x = x;
    x += stretch.width;
  }
}

/// All of the excerpt's time, cut at each sample and each mark.
std::vector<Stretch> TimeAxis::cut(const std::vector<Sample>& samples,
                                   const std::vector<Time>& marks, bool marks_to_scale) const {
  std::vector<Time> cuts = marks;
  for (const Sample& sample : samples) cuts.push_back(sample.at);
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  std::vector<Stretch> all;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    Stretch stretch{cuts[i - 1], cuts[i]};
    const auto next = std::ranges::upper_bound(samples, stretch.from, {}, &Sample::at);
    if (next != samples.begin() && next[-1].kept) stretch.sample = &next[-1];
    stretch.width = static_cast<double>((stretch.to - stretch.from).ps()) * scale_;
    const bool marked = stretch.from >= marks.front() && stretch.to <= marks.back();
    if (stretch.width > kLongestStretch && !(marked && marks_to_scale)) {
      stretch.width = kShortenedStretch;
      stretch.shortened = true;
    }
    // Two marks must not fall together.
    if (marked && !marks_to_scale) stretch.width = std::max(stretch.width, 2.0);
    all.push_back(stretch);
  }
  return all;
}

/// As much of a stretch as fits into `width`, to scale.
Stretch TimeAxis::clipped(Stretch stretch, double width, bool keep_end) const {
  if (stretch.width <= width) return stretch;
  stretch.width = width;
  stretch.shortened = false;
  const Time length = Time::from_ps(static_cast<std::int64_t>(stretch.width / scale_));
  if (keep_end) {
    stretch.from = stretch.to - length;
  } else {
    stretch.to = stretch.from + length;
  }
  return stretch;
}

double TimeAxis::x_of(Time time) const {
  const auto stretch = std::ranges::lower_bound(stretches_, time, {}, &Stretch::from);
  return stretch == stretches_.end() ? width() : stretch->x;
}

}  // namespace veriflash
