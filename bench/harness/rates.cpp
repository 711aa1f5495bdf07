#include "harness/rates.hpp"

#include <cmath>

#include "core/text.hpp"

namespace veriflash::bench {

// Random times are spread evenly from half the typical one to the maximum.
Time expected_busy(BusyTime time, const Options& options) {
  Time chosen = options.busy == BusyMode::typical ? time.typical : time.maximum;
  if (options.busy == BusyMode::random) chosen = (time.typical / 2 + time.maximum) / 2;
  return Time::from_ps(std::llround(static_cast<double>(chosen.ps()) * options.busy_scale));
}

double Moved::rate() const {
  return bytes == 0 ? 0 : static_cast<double>(bytes) * 1e6 / static_cast<double>(least_time.ps());
}

void add_remarks(std::vector<std::string>& lines, const Options& options,
                 const std::set<std::uint32_t>& skipped, const std::set<std::uint32_t>& retired) {
  if (options.busy == BusyMode::random) {
    lines.emplace_back("The limits are for the mean of the random busy times");
  }
  if (!skipped.empty()) lines.push_back("Bad blocks skipped: " + list_numbers(skipped));
  if (!retired.empty()) {
    lines.push_back("Blocks that failed and were replaced: " + list_numbers(retired));
  }
}

std::string list_numbers(const std::set<std::uint32_t>& numbers) {
  constexpr std::size_t kMost = 16;
  std::vector<std::string> texts;
  for (const std::uint32_t number : numbers) {
    if (texts.size() == kMost) return format("{} and {} more", join(texts), numbers.size() - kMost);
    texts.push_back(std::to_string(number));
  }
  return join(texts);
}

}  // namespace veriflash::bench
