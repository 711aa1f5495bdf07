#include "report/regression.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash {

SeedSet SeedSet::parse(std::string_view text) {
  SeedSet seeds;
  for (const NumberRange range : parse_ranges(text)) {
    if (range.last > kLargestSeed) fail("the largest seed is {}", kLargestSeed);
    seeds.add(range);
  }
  return seeds;
}

std::string SeedSet::text() const {
  std::vector<std::string> pieces;
  pieces.reserve(ranges_.size());
  for (const auto [first, last] : ranges_) {
    pieces.push_back(first == last ? format("{}", first) : format("{}-{}", first, last));
  }
  return join(pieces, ",");
}

void SeedSet::add(NumberRange range) {
  const auto begin = std::ranges::partition_point(
      ranges_, [&](const NumberRange& held) { return held.last + 1 < range.first; });
  auto end = begin;
  for (; end != ranges_.end() && end->first <= range.last + 1; ++end) {
    range = {std::min(range.first, end->first), std::max(range.last, end->last)};
  }
  ranges_.insert(ranges_.erase(begin, end), range);
}

void SeedSet::add(const SeedSet& other) {
  for (const NumberRange range : other.ranges_) add(range);
}

SeedSet SeedSet::without(const SeedSet& other) const {
  SeedSet rest;
  for (NumberRange range : ranges_) {
    auto hole = std::ranges::partition_point(
        other.ranges_, [&](const NumberRange& held) { return held.last < range.first; });
    for (; hole != other.ranges_.end() && hole->first <= range.last; ++hole) {
      if (hole->first > range.first) rest.ranges_.push_back({range.first, hole->first - 1});
      range.first = hole->last + 1;
    }
    if (range.first <= range.last) rest.ranges_.push_back(range);
  }
  return rest;
}

std::uint64_t SeedSet::size() const {
  std::uint64_t sum = 0;
  for (const auto [first, last] : ranges_) sum += last - first + 1;
  return sum;
}

SeedSet Regression::ran() const {
  SeedSet seeds = passed;
  for (const SeedFailure& failure : failures) seeds.add(failure.seed);
  return seeds;
}

}  // namespace veriflash
