// A chip on a bench with no simulator: set pins, let time pass, look at outputs and findings.
#pragma once

#include <string>
#include <vector>

#include "chip/instance.hpp"
#include "support/catch.hpp"
#include "veriflash/chip.hpp"

namespace veriflash::test {

using Names = std::vector<std::string>;

/// Without the common rules, which models/verdict tests for all families.
inline std::span<const RuleInfo> own_rules(std::span<const RuleInfo> all) {
  return all.first(all.size() - kCommonRules.size());
}

class Probe {
 public:
  /// Starts at time 0 with the family's idle pins, which a test may still change at that instant.
  /// `options` come after "power_up=done".
  explicit Probe(const std::string& part, const std::string& options = "", Setup setup = {});

  // Each of these is one call to the model at the present time.
  Probe& set(Pin pin, std::uint32_t value);
  Probe& set_unknown(Pin pin);
  Probe& drive(std::uint16_t value, std::uint16_t lanes = 0xFFFF);
  Probe& release();
  Probe& apply(const Pins& pins);

  /// Lets time pass, stepping at each of the model's deadlines as a simulator would. On the way it
  /// checks that the outputs never change before the deadline that the model gave.
  Probe& wait(Time duration);
  Probe& wait_until(Time time);
  /// Waits until the ready pin is at `level`, and gives how long that took, or never.
  Time wait_for_ready(bool level = true);

  Time now() const { return now_; }
  const Pins& pins() const { return pins_; }
  const Outputs& outputs() const { return outputs_; }
  /// Whether `lanes` are all driven with valid data.
  bool valid(std::uint16_t lanes = 0xFF) const {
    return (outputs_.driven & ~outputs_.invalid & lanes) == lanes;
  }

  // These judge the present instant first, so call them when its changes are complete.
  const std::vector<Finding>& findings();
  Names rules();     ///< The rule of each finding, in order.
  Names errors();    ///< The same for errors alone,
  Names warnings();  ///< and for warnings alone.
  TimingRow timing(const std::string& rule);
  /// The findings as they would have been printed.
  const std::string& text();
  const std::vector<Operation>& operations();

  Chip& chip() { return chip_; }
  Model& model() const { return chip_.instance().model(); }

 private:
  struct Recorder : Observer {
    void on_operation(const Operation& operation) override { operations.push_back(operation); }
    std::vector<Operation> operations;
    std::string text;
  };

  void step_to(Time time);

  std::unique_ptr<Recorder> recorder_ = std::make_unique<Recorder>();
  Chip chip_;
  Time now_;
  Pins pins_;
  Outputs outputs_;
};

}  // namespace veriflash::test

template <>
struct Catch::StringMaker<veriflash::Time> {
  static std::string convert(veriflash::Time time);
};
