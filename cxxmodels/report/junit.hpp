// The JUnit report, which GitHub Actions and GitLab show.
#pragma once

#include <string>

#include "report/report.hpp"

namespace veriflash {

/// A suite for each device, with a case for each rule, and a suite for each regression, with a
/// case for each seed.
std::string to_junit(const Report& report);

}  // namespace veriflash
