#include "core/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>

namespace veriflash {
namespace {

struct Unit {
  std::string_view name;
  int exponent;  ///< Of ten, in picoseconds or hertz.
};

constexpr std::array<Unit, 5> kTimeUnits{{{"s", 12}, {"ms", 9}, {"us", 6}, {"ns", 3}, {"ps", 0}}};
constexpr std::array<Unit, 4> kFrequencyUnits{{{"ghz", 9}, {"mhz", 6}, {"khz", 3}, {"hz", 0}}};

constexpr std::int64_t power_of_ten(int exponent) {
  return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1);
}

char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// A decimal number and a unit, exactly, with no floating point. None unless it is a whole number
/// of picoseconds and below 10^18.
std::optional<std::int64_t> picoseconds_in(std::string_view text) {
  text = trim(text);
  const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  std::string name = lower_case(trim(text.substr(end)));
  if (name == "\u00B5s" || name == "\u03BCs") name = "us";
  const auto unit = std::ranges::find(kTimeUnits, name, &Unit::name);
  if (unit == kTimeUnits.end()) return std::nullopt;

  std::string digits(text.substr(0, end));
  int exponent = unit->exponent;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  if (digits.empty() || digits.find('.') != std::string::npos) return std::nullopt;
  for (; exponent < 0 && digits.ends_with('0'); ++exponent) digits.pop_back();
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return 0;
  if (exponent < 0 || digits.size() + exponent > 18) return std::nullopt;
  return std::stoll(digits) * power_of_ten(exponent);
}

std::optional<double> real_in(std::string_view text) {
  const std::string_view digits = trim(text);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc() || end != digits.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (to_lower(c) == to_lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string in_ns(Time time) {
  const std::int64_t ps = std::abs(time.ps());
  return format("{}{}.{:03} ns", time < Time() ? "-" : "", ps / 1000, ps % 1000);
}

std::string in_best_unit(Time time) {
  const std::int64_t ps = std::abs(time.ps());
  const Unit& unit = *std::ranges::find_if(
      kTimeUnits, [&](const Unit& u) { return u.name == "ns" || ps >= power_of_ten(u.exponent); });
  const std::int64_t one = power_of_ten(unit.exponent);
  std::string number = format("{}.{:0{}}", ps / one, ps % one, unit.exponent);
  number.erase(number.find_last_not_of('0') + 1);
  if (number.ends_with('.')) number.pop_back();
  return format("{}{} {}", time < Time() ? "-" : "", number, unit.name);
}

std::string hex(std::uint64_t value, int digits) { return format("{:0{}X}h", value, digits); }

std::string counted(std::uint64_t count, std::string_view noun) {
  return format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string lanes_named(std::uint16_t lanes, std::string_view prefix) {
  std::vector<std::string> runs;
  for (unsigned rest = lanes; rest != 0;) {
    const int high = static_cast<int>(std::bit_width(rest)) - 1;
    int low = high;
    while (low > 0 && (rest >> (low - 1) & 1) != 0) --low;
    runs.push_back(low == high ? format("{}{}", prefix, high)
                               : format("{}{}-{}", prefix, high, low));
    rest &= (1U << low) - 1;
  }
  return format("lane{} {} ({})", std::has_single_bit(lanes) ? "" : "s", hex(lanes), join(runs));
}

std::string numbered(std::string_view name, unsigned number) {
  return number == 1 ? std::string(name) : format("{}#{}", name, number);
}

std::string QuoteText::operator()(std::string_view text) const {
  constexpr std::size_t kLongest = 80;
  std::string result = "'";
  for (const char c : text.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(c);
    result += byte < 0x20 || byte == 0x7F ? format("\\x{:02X}", byte) : std::string(1, c);
  }
  return result + (text.size() > kLongest ? "...'" : "'");
}

std::string_view name_of(Severity severity) {
  constexpr std::array<std::string_view, 3> kNames{"error", "warning", "undecidable"};
  return kNames.at(static_cast<std::size_t>(severity));
}

Time parse_time(std::string_view text) {
  if (trim(text) == "0") return {};
  const auto ps = picoseconds_in(text);
  if (!ps) {
    fail("{} is not a time; give whole picoseconds with a unit (ps, ns, us, ms, s), such as 2.5ns",
         quoted(text));
  }
  return Time::from_ps(*ps);
}

std::int64_t parse_hertz(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  for (const auto& [unit, exponent] : kFrequencyUnits) {
    if (!lower.ends_with(unit)) continue;
    const double hertz = real_in(lower.substr(0, lower.size() - unit.size())).value_or(0) *
                         static_cast<double>(power_of_ten(exponent));
    if (hertz >= 1 && hertz <= 1e12) return std::llround(hertz);
  }
  fail("{} is not a frequency; give a number with a unit (Hz, kHz, MHz, GHz), such as 100MHz",
       quoted(text));
}

Time parse_period(std::string_view text) { return 1_s / parse_hertz(text); }

Time parse_time_or_period(std::string_view text) {
  return lower_case(trim(text)).ends_with("hz") ? parse_period(text) : parse_time(text);
}

std::uint64_t parse_number(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  std::string_view digits = lower;
  int base = 16;
  if (digits.starts_with("0x")) {
    digits.remove_prefix(2);
  } else if (digits.ends_with('h')) {
    digits.remove_suffix(1);
  } else {
    base = 10;
  }
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  if (error == std::errc::result_out_of_range) fail("{} does not fit in 64 bits", quoted(text));
  if (error != std::errc() || end != digits.end()) {
    fail("{} is not a whole number, such as 42 or 0x2A", quoted(text));
  }
  return value;
}

double parse_real(std::string_view text) {
  const std::optional<double> value = real_in(text);
  if (!value) fail("{} is not a number, such as 0.5 or 1e-6", quoted(text));
  return *value;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), to_lower);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, to_lower, to_lower);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (const auto piece = trim(text.substr(0, end)); !piece.empty()) pieces.push_back(piece);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

bool lists(std::string_view list, std::string_view word) {
  return std::ranges::count(split(list, ' '), word) != 0;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string result;
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data()) result += separator;
    result += piece;
  }
  return result;
}

std::string nearest(std::string_view text, const std::vector<std::string>& choices) {
  constexpr std::size_t kLongest = 256;
  const auto best = std::ranges::min_element(choices, {}, [&](const std::string& choice) {
    // Between "tWP" and "Twp", the first letter's case tells which was meant.
    return 2 * edit_distance(text.substr(0, kLongest), choice) +
           (text.substr(0, 1) == choice.substr(0, 1) ? 0 : 1);
  });
  return best == choices.end() ? std::string() : *best;
}

}  // namespace veriflash
