#include "replay/replay.hpp"

#include <algorithm>
#include <optional>

#include "chip/instance.hpp"
#include "core/text.hpp"
#include "replay/blind_spots.hpp"
#include "replay/player.hpp"

namespace veriflash::replay {
namespace {

/// Nothing, if `gives_up` and the recorded chip was slower than the model.
std::optional<Outcome> attempt(WaveReader& wave, const Wiring& wiring, const Request& request,
                               BusyMode busy, bool gives_up) {
  Setup setup{request.options, wiring.connection(Role::enable).recorded(), true};
  setup.options.busy = busy;
  Instance instance(wiring.scope.empty() ? "flash" : wiring.scope, request.part, setup);
  Outcome outcome;
  instance.print = [&outcome](const std::string& text) { outcome.printed += text; };
  instance.model().context().checker.set_resolution(request.resolution);
  const auto leave_unchecked = [&instance](const BlindSpot& spot) {
    for (const std::size_t rule : spot.rules) instance.leave_unchecked(rule, spot.lacking);
  };
  std::ranges::for_each(blind_spots(wiring, instance.geometry().bus_bits), leave_unchecked);

  Player player(wiring, instance, request.resolution, gives_up);
  try {
    player.play(wave);
  } catch (const Error& error) {
    outcome.failure = error.what();
  }
  if (player.gave_up()) return std::nullopt;
  instance.model().settle();

  outcome.cycles = player.cycles();
  outcome.begin = std::min(player.begin(), player.end());
  outcome.end = player.end();
  if (player.had_gap()) leave_unchecked(blind_spot_after_gap(instance.family()));
  if (outcome.failure.empty() && outcome.cycles == 0 && !instance.should_stop()) {
    outcome.failure = format(
        "the wave holds no flash activity: it was read to its end at {}, and has no bus cycle "
        "while the chip is powered and selected",
        in_ns(outcome.end));
  }
  try {
    if (outcome.failure.empty()) instance.finish();
  } catch (const Error& error) {
    outcome.failure = error.what();
  }
  outcome.report = instance.report();
  return outcome;
}

}  // namespace

// The model can be hurried but not held back, so it gets the longest busy times, and the wave ends
// each one. A shell has most often run with the typical times, and with those the replay is exact
// even for what no pin shows.
Outcome replay(WaveReader& wave, const Wiring& wiring, const Request& request) {
  const BusyMode longest = request.busy_given ? request.options.busy : BusyMode::maximum;
  std::optional<Outcome> outcome;
  if (wiring.is_shell() && !request.busy_given) {
    outcome = attempt(wave, wiring, request, BusyMode::typical, true);
  }
  if (!outcome) outcome = attempt(wave, wiring, request, longest, false);
  return std::move(outcome).value_or(Outcome());
}

}  // namespace veriflash::replay
