// Making and reading the text of messages and options.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "veriflash/finding.hpp"
#include "veriflash/time.hpp"

namespace veriflash {

/// fmt's engine is compiled into this library, so that its users need not link fmt.
std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

// `format` and `quoted` are objects: given a std::string, a function of either name would have to
// compete with the standard library's, which argument-dependent lookup finds.
struct FormatText {
  template <typename... Args>
  std::string operator()(fmt::format_string<Args...> pattern, Args&&... args) const {
    return format_arguments(pattern, fmt::make_format_args(args...));
  }
};
inline constexpr FormatText format;

struct QuoteText {
  std::string operator()(std::string_view text) const;
};
/// The text in quotes, shortened and with control characters spelt out, for a one-line message.
inline constexpr QuoteText quoted;

/// Refuses bad input.
template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> pattern, Args&&... args) {
  throw Error(format_arguments(pattern, fmt::make_format_args(args...)));
}

std::string in_ns(Time time);                                     ///< "1042.500 ns"
std::string in_best_unit(Time time);                              ///< "60 ns", "3.5 ms"
std::string hex(std::uint64_t value, int digits = 2);             ///< "70h"
std::string counted(std::uint64_t count, std::string_view noun);  ///< "1 error", "2 errors"
/// "lane 02h (SIO1)", "lanes 8Fh (I/O7, I/O3-0)"
std::string lanes_named(std::uint16_t lanes, std::string_view prefix);
/// Tells things of one name apart: "flash" is the first, "flash#2" the second.
std::string numbered(std::string_view name, unsigned number);
std::string_view name_of(Severity severity);

// These throw an Error that quotes the text; the caller adds where it came from.
Time parse_time(std::string_view text);           ///< "10ns", "3.5 ms", "0"
std::int64_t parse_hertz(std::string_view text);  ///< "104MHz", "1e8 Hz"; to the nearest hertz
/// A frequency's period, rounded down to picoseconds.
Time parse_period(std::string_view text);
Time parse_time_or_period(std::string_view text);   ///< "5ns", "200MHz"
std::uint64_t parse_number(std::string_view text);  ///< "255", "0xFF", "FFh"
double parse_real(std::string_view text);           ///< "0.001", "1e-6"

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
/// The trimmed, non-empty pieces between separators.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Whether `word` is one of those in `list`, which has spaces between them.
bool lists(std::string_view list, std::string_view word);
std::string join(const std::vector<std::string>& pieces, std::string_view separator = ", ");

/// The one of `choices` that is spelt most like `text`.
std::string nearest(std::string_view text, const std::vector<std::string>& choices);

}  // namespace veriflash
