// Keeps a run from writing over a file that it reads, or that another of its outputs goes to.
#pragma once

#include <string>
#include <vector>

#include "core/options.hpp"

namespace veriflash {

/// Empty names are passed over.
void require_distinct(const std::vector<std::string>& inputs,
                      const std::vector<std::string>& outputs);

/// The same for a chip's own files and these others. Only `save_state` may replace `load_state`.
void require_distinct(const Options& options, std::vector<std::string> inputs = {},
                      std::vector<std::string> outputs = {});

}  // namespace veriflash
