// An FST file as a WaveReader. It goes through the VCD reader as text, so that names, values and
// times mean the same in both formats.
#pragma once

#include <memory>
#include <string>

#include "replay/wave_reader.hpp"

namespace veriflash::replay {

std::unique_ptr<WaveReader> open_fst(const std::string& path, Time tick);

}  // namespace veriflash::replay
