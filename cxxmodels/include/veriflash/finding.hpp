// What a chip has to say about its host, and what the library has to say about its input.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash {

/// Bad input: an option, a part or a file. The message names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Severity {
  error,       ///< The datasheet forbids it or leaves the result undefined.
  warning,     ///< The outcome is defined, but is rarely meant.
  undecidable  ///< The margin is smaller than a recorded wave's resolution.
};

/// One broken rule.
struct Finding {
  std::string rule;
  Severity severity = Severity::error;
  Time time;
  std::string message;
  std::vector<std::string> notes;
  Time since = Time::never();  ///< For a timing rule, when the measured gap began.
  Time limit = Time::never();  ///< For a timing rule, its limit.
};

}  // namespace veriflash
