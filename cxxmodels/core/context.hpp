// What the layers of one chip's model share: options, checker, faults, busy times and the log.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "core/checker.hpp"
#include "core/faults.hpp"
#include "core/geometry.hpp"
#include "core/nets.hpp"
#include "core/options.hpp"
#include "core/part_file.hpp"
#include "core/random.hpp"
#include "core/traffic.hpp"

namespace veriflash {

struct Setup {
  Options options;
  /// Whether `Pins::bus_driven` is the host's real enable. An inout shell only sees levels, so a
  /// pull-up looks like a driver to it.
  bool host_enable_visible = true;
  /// A recorded wave may begin in the middle of an operation, on a chip whose registers and content
  /// are unknown. The model then reports nothing that rests on what it has not seen.
  bool recorded = false;
  Nets nets = Nets::strengths;
};

/// One decoded operation, logged when it ends.
struct Operation {
  Time start;
  Time end;
  std::string_view name;  ///< A string literal, in kebab case: "page-program".
  /// The row on NAND, the byte address on NOR, the register or feature for those commands.
  std::optional<std::uint64_t> address;
  std::uint64_t length = 0;         ///< Data bytes.
  std::string_view outcome = "ok";  ///< A literal: ok, failed, protected, aborted, ignored, ...
};

/// Watches a model, for logs and reports.
class Observer {
 public:
  virtual ~Observer() = default;
  /// The pins and outputs that held from `at` on. Called before that instant's findings.
  virtual void on_instant(Time /*at*/, const Pins& /*pins*/, const Outputs& /*outputs*/) {}
  virtual void on_operation(const Operation& /*operation*/) {}
  /// Only for the findings that are kept, a rule's first ten.
  virtual void on_finding(const Finding& /*finding*/) {}
  /// A later breach that is its rule's worst so far. The last such one is kept too.
  virtual void on_worst(const Finding& /*finding*/) {}
};

class Context {
 public:
  Context(const Setup& setup, std::span<const RuleInfo> rules, const Geometry& shape);

  const Options options;
  const bool host_enable_visible;
  const bool recorded;
  const Nets nets;
  const Geometry geometry;
  Checker checker;
  Traffic traffic;
  Faults faults;
  std::vector<Observer*> observers;

  /// How long this operation takes under `busy`, `busy_scale` and `hang`; Time::never() if it
  /// hangs. Power-up is not scaled. Ask once per operation.
  Time duration(Activity activity, BusyTime time);

  /// Whether the chip's own drivers can hide the host from it, as they do behind an inout shell.
  bool shares_wires() const { return !host_enable_visible && !recorded; }
  /// The lanes on which the host is known to put no level.
  std::uint16_t unknown_lanes(const Pins& pins) const {
    return (~pins.bus_driven & lanes_seen_floating) | pins.bus_unknown;
  }
  /// None behind an inout shell on two-state nets, where a lane that the host drives low looks
  /// like one that it leaves alone.
  const std::uint16_t lanes_seen_floating = shares_wires() && nets == Nets::two_state ? 0 : 0xFFFF;

  /// The `unique_id` option, or 16 bytes drawn from the seed.
  std::array<std::uint8_t, 16> unique_id() const;

  void log(const Operation& operation) const {
    for (Observer* observer : observers) observer->on_operation(operation);
  }

 private:
  Random busy_random_;
};

}  // namespace veriflash
