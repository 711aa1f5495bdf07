#include "cli/save_file.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "cli/locations.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {
namespace {

using replay::Signal;
using replay::Wiring;
using Lines = std::vector<std::string>;

constexpr std::size_t kNamedMarkers = 26;
/// Of a window of 1400 pixels. At zoom 0, GTKWave gives one unit of time 200 pixels.
constexpr double kWavePixels = 1040, kPixelsAtZoomZero = 200;
// Of the flags in a line "@800200".
constexpr std::uint64_t kGroupBegins = 0x800000, kGroupEnds = 0x1000000;

/// A line "(2)bench.flash.sio[3:0]" of a view, without bench and instance.
struct Trace {
  std::string name;  ///< "sio", or "sequencer.state_q"
  int lane = -1;     ///< 1; or -1 for the whole signal.

  explicit Trace(std::string_view line) {
    const std::size_t start = line.find('.', line.find('.') + 1) + 1;
    const std::size_t range = line.find('[');
    name = line.substr(start, range - start);
    if (line.starts_with('(')) {
      lane = std::atoi(line.data() + range + 1) - std::atoi(line.data() + 1);
    }
  }
};

/// The lines that show a trace; none if the wave lacks it.
using Resolver = std::function<Lines(const Trace&)>;

/// A name must not end its line, or begin like one of the format's commands, some of which start
/// programs. A signal whose name would is then simply not found.
std::string full_name(const Signal& signal) {
  std::string name = signal.scope.empty() ? signal.spelt : signal.scope + '.' + signal.spelt;
  std::ranges::replace_if(
      name, [](unsigned char c) { return c <= ' '; }, '_');
  return name.find_first_of("*-+@^#:!?[(>") == 0 ? '_' + name : name;
}

/// GTKWave counts the bits of a vector from the left.
std::string bit_name(const replay::Tap& tap) {
  const Signal& signal = *tap.signal;
  if (signal.width == 1) return full_name(signal);
  return format("({}){}", signal.width - 1 - tap.bit, full_name(signal));
}

Lines pin_lines(const Wiring& wiring, std::span<const Signal> all, const Trace& trace) {
  const auto pin = std::ranges::find(wiring.connections, trace.name, &replay::Connection::pin);
  if (pin == wiring.connections.end()) {
    // Such as the debug signals, which only a shell has.
    const auto own = std::ranges::find_if(all, [&](const Signal& signal) {
      return signal.name == trace.name && signal.scope == wiring.scope;
    });
    return wiring.is_shell() && own != all.end() ? Lines{full_name(*own)} : Lines{};
  }
  const std::vector<const Signal*> signals = pin->signals();
  if (trace.lane >= 0) {
    const auto& tap = pin->bits.at(trace.lane);
    return tap && tap->signal ? Lines{bit_name(*tap)} : Lines{};
  }
  if (signals.empty()) return {};
  if (pin->bits.size() == 1) return {bit_name(*pin->bits[0])};
  if (signals.size() == 1) return {full_name(*signals[0])};
  std::string vector = format("#{{{}}}", pin->pin);
  for (std::size_t bit = pin->bits.size(); bit-- > 0;) {
    if (pin->bits[bit] && pin->bits[bit]->signal) vector += ' ' + bit_name(*pin->bits[bit]);
  }
  return {vector};
}

/// The groups and traces of a view. A group of which the wave has nothing is left out.
std::string traces_of(std::string_view view, const Resolver& resolve) {
  const std::string folder = data_folder() + "/waves";
  const std::string text = read_file(format("{}/{}.gtkw", folder, view), 1 << 20);
  std::string result;
  std::string flags;
  std::string filter;
  std::string group;  // Its heading, until its first trace.
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with('[') || line.starts_with('*')) continue;
    if (line.starts_with('@')) {
      flags = format("{}\n", line);
    } else if (line.starts_with('^')) {
      filter = format("{} {}{}\n", line.substr(0, line.find(' ')), folder,
                      line.substr(line.rfind("/filters/")));
    } else if (line.starts_with('-')) {
      const std::uint64_t bits = std::strtoull(flags.c_str() + 1, nullptr, 16);
      const std::string heading = format("{}{}\n", flags, line);
      if ((bits & kGroupBegins) != 0) group = heading;
      if ((bits & kGroupEnds) != 0 && std::exchange(group, "").empty()) result += heading;
    } else {
      for (const std::string& found : resolve(Trace(line))) {
        result += format("{}{}{}{}\n", std::exchange(group, ""), flags, filter, found);
      }
      filter.clear();
    }
  }
  return result;
}

/// The scope that holds most of a controller's signals; of equals, the one nearest to the chip.
std::string controller_traces(const Wiring& wiring, std::span<const Signal> signals) {
  const std::string_view view = wiring.family->waves->controller_view;
  Lines names;
  traces_of(view, [&](const Trace& trace) {
    names.push_back(trace.name);
    return Lines{};
  });
  std::map<std::string, std::map<std::string, const Signal*>> scopes;
  for (const Signal& signal : signals) {
    const std::string path = signal.path();
    for (const std::string& name : names) {
      if (!path.ends_with('.' + name)) continue;
      scopes[path.substr(0, path.size() - name.size() - 1)][name] = &signal;
    }
  }
  const auto best = std::ranges::max_element(scopes, {}, [&](const auto& scope) {
    return std::pair(scope.second.size(),
                     std::ranges::mismatch(scope.first, wiring.scope).in1 - scope.first.begin());
  });
  if (best == scopes.end() || 4 * best->second.size() < 3 * names.size()) return "";
  return traces_of(view, [&](const Trace& trace) {
    const auto found = best->second.find(trace.name);
    return found == best->second.end() ? Lines{} : Lines{full_name(*found->second)};
  });
}

std::string position_of(const Focus& focus, std::uint64_t unit_fs) {
  const auto units = [&](Time time) {
    return std::llround(static_cast<long double>(time.ps()) * 1000 / unit_fs);
  };
  Time first = focus.cursor;
  Time last = focus.cursor;
  std::string times;
  std::string names;
  for (std::size_t i = 0; i < kNamedMarkers; ++i) {
    if (i >= focus.markers.size()) {
      times += " -1";
      continue;
    }
    const auto& [name, time] = focus.markers[i];
    first = std::min(first, time);
    last = std::max(last, time);
    times += format(" {}", units(time));
    names += format("[markername] {}{}\n", static_cast<char>('A' + i), name);
  }
  // What led to a finding gets more room than what followed it.
  const Time span = std::max((last - first) * 4, focus.least_span);
  const Time start = std::max(first - (span - (last - first)) / 5 * 3, Time());
  const double units_per_pixel = static_cast<double>(units(span)) / kWavePixels;
  const double zoom = -std::log2(std::max(units_per_pixel * kPixelsAtZoomZero, 1.0));
  return format("[timestart] {}\n*{:f} {}{}\n{}", units(start), zoom, units(focus.cursor), times,
                names);
}

}  // namespace

std::string save_file_for(const Wiring& wiring, std::span<const Signal> signals, const Focus& focus,
                          std::uint64_t unit_fs) {
  const std::string controller = controller_traces(wiring, signals);
  return format(
      "[*] veriflash view\n[size] 1400 {}\n{}[sst_expanded] 0\n[signals_width] 330\n{}{}",
      controller.empty() ? 760 : 1000, position_of(focus, unit_fs),
      traces_of(wiring.family->name, [&](const Trace& t) { return pin_lines(wiring, signals, t); }),
      controller);
}

}  // namespace veriflash::bench
