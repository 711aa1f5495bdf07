// The command-line words that a simulator needs to use the shells.
#pragma once

#include <string>

namespace veriflash {

/// `tool` is verilator, iverilog, vvp or ghdl. `lib_dir` holds libveriflash.a; `data_dir` is
/// share/veriflash.
std::string simulator_flags(const std::string& tool, const std::string& lib_dir,
                            const std::string& data_dir);

}  // namespace veriflash
