// State files: everything non-volatile in a chip, kept from one run to the next.
#pragma once

#include <string>

#include "core/model.hpp"

namespace veriflash {

void save_state(Model& model, const std::string& part, const std::string& path);

/// Loads all of a file, or refuses it and loads nothing.
void load_state(Model& model, const std::string& part, const std::string& path);

}  // namespace veriflash
