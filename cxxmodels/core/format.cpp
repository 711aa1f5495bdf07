// fmt's engine, compiled once so that users of the installed library need not link fmt.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

#include "core/text.hpp"

namespace veriflash {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

}  // namespace veriflash
