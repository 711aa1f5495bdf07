// FST files. The library that reads them trusts its input, and may exit, crash or loop on a damaged
// file. So it runs in a child process, which hands over the wanted signals as VCD.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "replay/wave_reader.hpp"

namespace veriflash::replay {

/// `start` is a file's first bytes.
bool begins_like_fst(std::string_view start);
std::unique_ptr<WaveReader> open_fst(const std::string& path, Time tick);

}  // namespace veriflash::replay
