// What `check` and `view` share.
#pragma once

#include <memory>
#include <vector>

#include "cli/command.hpp"
#include "replay/replay.hpp"

namespace veriflash::bench {

/// WAVE, --part, --scope, --pin, --resolution and --set.
std::vector<Parameter> wave_parameters(Parameter::Count part);

/// The wave that those parameters name, with its pins found.
struct OpenWave {
  explicit OpenWave(const Arguments& arguments);

  replay::Request request;  ///< `options.part` is empty if none was given.
  std::unique_ptr<replay::WaveReader> wave;
  replay::Wiring wiring;
};

}  // namespace veriflash::bench
