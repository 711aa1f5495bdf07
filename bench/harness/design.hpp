// A simulated top, without its type or its simulator. DesignOf in verilated/design_of.hpp makes
// one.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/signals.hpp"
#include "harness/wave.hpp"
#include "veriflash/time.hpp"

namespace veriflash::bench {

class Design {
 public:
  Design(const Design&) = delete;
  Design& operator=(const Design&) = delete;
  virtual ~Design() = default;

  virtual void eval() = 0;
  /// Moves the top and its chips to `time`, and evaluates.
  virtual void eval_at(Time time) = 0;
  virtual void final() = 0;
  /// Records the pins of the shells `scopes`, or if there are none, every signal.
  virtual std::unique_ptr<Wave> record(const std::string& path,
                                       const std::vector<std::string>& scopes) = 0;

  const Signals& signals() const { return signals_; }

 protected:
  Design() = default;

  Signals signals_{};
};

}  // namespace veriflash::bench
