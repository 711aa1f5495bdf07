// The back door of a shell, behind the functions of vf_back_door.svh.
#pragma once

#include <cstdint>
#include <string>

#include "hdl/slot.hpp"

namespace veriflash::hdl {

struct BackDoorAnswer {
  std::uint64_t number = 0;
  std::string text;
};

/// One entry for all functions, so that the glue to each simulator needs just one.
BackDoorAnswer back_door(Slot& slot, Ticks now, const std::string& verb, const std::string& text,
                         const std::string& options, std::uint64_t number, int value);

}  // namespace veriflash::hdl
