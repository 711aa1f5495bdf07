#include "core/context.hpp"

#include <algorithm>
#include <cmath>

namespace veriflash {

Context::Context(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& shape)
    : options(setup.options),
      host_enable_visible(setup.host_enable_visible),
      recorded(setup.recorded),
      nets(setup.nets),
      geometry(shape),
      checker(rules, options),
      traffic(checker),
      faults(geometry, options.seed),
      busy_random_(options.seed, "busy times") {
  faults.add(options.faults);
}

Time Context::duration(Activity activity, BusyTime time) {
  if (faults.hangs(activity)) return Time::never();
  if (activity == Activity::power_up) return time.maximum;
  std::int64_t ps = (options.busy == BusyMode::typical ? time.typical : time.maximum).ps();
  if (options.busy == BusyMode::random) {
    // Whole nanoseconds, so that the result is the same under any simulator precision.
    const std::int64_t spare_ns = (time.maximum - time.typical / 2).ps() / 1000;
    ps -= static_cast<std::int64_t>(busy_random_.between(0, spare_ns)) * 1000;
  }
  if (options.busy_scale != 1) {
    ps = std::llround(static_cast<double>(ps) * options.busy_scale);
  }
  return Time::from_ps(std::max<std::int64_t>(ps, 1));
}

std::array<std::uint8_t, 16> Context::unique_id() const {
  std::array<std::uint8_t, 16> id{};
  Random random(options.seed, "unique ID");
  for (std::uint8_t& byte : id) byte = static_cast<std::uint8_t>(random.next());
  std::ranges::copy(options.unique_id, id.begin());
  return id;
}

}  // namespace veriflash
