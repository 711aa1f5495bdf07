// Text for XML and HTML.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "veriflash/time.hpp"

namespace veriflash {

/// `text` as element content or a double-quoted attribute. What XML cannot hold becomes U+FFFD.
std::string markup_text(std::string_view text);

std::string brief_time(Time time);         ///< To three digits: "25.1 us"
std::string grouped(std::uint64_t count);  ///< "1,048,576"

}  // namespace veriflash
