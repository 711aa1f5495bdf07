// The table and the words that end a run.
#pragma once

#include <string>
#include <string_view>

#include "report/report.hpp"

namespace veriflash::bench {

/// The rules that were not checked; each exercised AC rule's limit, worst value and slack; the
/// rules never exercised; and how often each rule was broken.
/// `probed_words` is what `Rig::probed_words` gave.
void print_rules(const DeviceReport& device, std::uint64_t probed_words = 0);

std::string_view verdict_word(bool failed, const BreachRow& totals);  ///< PASS, UNDECIDED or FAIL
std::string counts_text(const BreachRow& totals);                     ///< "1 error, 0 warnings"

}  // namespace veriflash::bench
