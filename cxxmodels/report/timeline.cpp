#include "report/timeline.hpp"

#include <algorithm>
#include <utility>

namespace veriflash {

void Timeline::add(const Operation& operation) {
  if (count_++ == 0) origin_ = start_ = operation.start;
  if (listed_.size() < kListed) listed_.push_back(operation);
  const Time end = std::max(operation.start, operation.end);
  cover(operation.start, end);

  Lane& lane = lane_of(operation.name);
  const bool troubled = operation.outcome != "ok";
  ++lane.count;
  lane.bytes += operation.length;
  lane.shortest = std::min(lane.shortest, end - operation.start);
  lane.longest = std::max(lane.longest, end - operation.start);
  if (troubled) ++lane.troubles[operation.outcome];

  const auto slice_of = [&](Time time) { return (time - origin_).ps() / slice_length_.ps(); };
  for (auto index = slice_of(operation.start); index <= slice_of(end); ++index) {
    const Time from = origin_ + slice_length_ * index;
    Slice& slice = lane.slices[index];
    slice.occupied += std::min(end, from + slice_length_) - std::max(operation.start, from);
    slice.touched = true;
    slice.troubled |= troubled;
  }
}

Timeline::Lane& Timeline::lane_of(std::string_view name) {
  const auto lane = std::ranges::find(lanes_, name, &Lane::name);
  return lane != lanes_.end() ? *lane : lanes_.emplace_back(Lane{name});
}

/// Operations come when they end, so one may have begun before all that came so far.
void Timeline::cover(Time from, Time to) {
  start_ = std::min(start_, from);
  end_ = std::max(end_, to);
  while (from < origin_) {
    origin_ -= slice_length_ * kSlices;
    double_slices(kSlices / 2);
  }
  while (end_ - origin_ >= slice_length_ * kSlices) double_slices(0);
}

void Timeline::double_slices(std::size_t first_slice) {
  slice_length_ = slice_length_ * 2;
  for (Lane& lane : lanes_) {
    const auto old = std::exchange(lane.slices, {});
    for (std::size_t index = 0; index < kSlices; ++index) {
      Slice& slice = lane.slices[first_slice + index / 2];
      slice.occupied += old[index].occupied;
      slice.touched |= old[index].touched;
      slice.troubled |= old[index].troubled;
    }
  }
}

}  // namespace veriflash
