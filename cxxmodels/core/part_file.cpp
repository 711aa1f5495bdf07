#include "core/part_file.hpp"

#include <algorithm>
#include <bit>

#include "core/text.hpp"

namespace veriflash {

std::string toml_text(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    const bool plain = static_cast<unsigned char>(c) >= 0x20 && c != '"' && c != '\\' && c != 0x7F;
    result += plain ? std::string(1, c) : format("\\u{:04X}", static_cast<int>(c));
  }
  return result + '"';
}

namespace {

constexpr Time kLongestTime = 1000_s;

using veriflash::toml_text;
std::string toml_text(std::int64_t number) { return std::to_string(number); }
std::string toml_text(bool flag) { return flag ? "true" : "false"; }

template <typename T>
std::string toml_text(const std::vector<T>& items) {
  std::vector<std::string> texts;
  for (const T& item : items) {
    if constexpr (std::is_integral_v<T>) {
      texts.push_back(item < 0 ? toml_text(item) : format("0x{:02X}", item));
    } else {
      texts.push_back(toml_text(item));
    }
  }
  return "[" + join(texts) + "]";
}

}  // namespace

void PartFile::inherit(const PartFile& base, bool trusted) {
  // A summary is free text, so any change may make it wrong.
  const bool same_chip = std::ranges::all_of(entries_, [&base](const auto& item) {
    const auto& [key, entry] = item;
    if (key == "format" || key == "base" || key == "name" || key == "ordering_numbers") return true;
    const auto inherited = base.entries_.find(key);
    return inherited != base.entries_.end() && inherited->second.value == entry.value;
  });
  // Keys keep the base's order, so that a listing reads like the base's file.
  unsigned end = 0;
  for (const auto& [key, entry] : base.entries_) end = std::max(end, entry.order + 1);
  for (auto& [key, entry] : entries_) entry.order += end;
  for (const auto& [key, entry] : base.entries_) {
    if (key == "ordering_numbers") continue;
    if (key == "summary" && !same_chip && !entries_.contains(key)) continue;
    const auto [own, taken] = entries_.emplace(key, entry);
    own->second.order = entry.order;
    if (taken && (trusted || base.known_.contains(key))) own->second.may_be_unread = true;
  }
}

bool PartFile::has(const std::string& key) const {
  known_.insert(key);
  return entries_.contains(key);
}

template <typename T>
const T& PartFile::get(const std::string& key, const char* expected) const {
  if (!has(key)) {
    // A key that is missing is most often there, misspelt.
    std::vector<std::string> unread;
    for (const auto& [other, entry] : entries_) {
      if (!known_.contains(other) && entry.origin == origin_) unread.push_back(other);
    }
    const std::string guess = nearest(key, unread);
    if (equal_ignoring_case(guess, key)) refuse({guess}, format("it is spelt {}", key));
    fail("{}: the key {} is missing; it takes {}", origin_, key, expected);
  }
  const T* value = std::get_if<T>(&entries_.at(key).value);
  if (!value) refuse({key}, format("it takes {}", expected));
  return *value;
}

std::string PartFile::text(const std::string& key) const {
  return get<std::string>(key, "text in quotes");
}

std::vector<std::string> PartFile::texts(const std::string& key) const {
  if (!has(key)) return {};
  const auto* empty = std::get_if<std::vector<std::int64_t>>(&entries_.at(key).value);
  if (empty && empty->empty()) return {};
  return get<std::vector<std::string>>(key, "a list of texts in quotes");
}

bool PartFile::flag(const std::string& key) const {
  return has(key) && get<bool>(key, "true or false");
}

std::uint32_t PartFile::number(const std::string& key, std::uint32_t min, std::uint32_t max) const {
  const std::int64_t value = get<std::int64_t>(key, "a whole number");
  if (value < min || value > max) refuse({key}, format("{} is not from {} to {}", value, min, max));
  return static_cast<std::uint32_t>(value);
}

std::uint32_t PartFile::power_of_two(const std::string& key, std::uint32_t min,
                                     std::uint32_t max) const {
  const std::uint32_t value = number(key, min, max);
  if (!std::has_single_bit(value)) refuse({key}, format("{} is not a power of two", value));
  return value;
}

std::vector<std::int64_t> PartFile::numbers(const std::string& key, std::size_t min_count,
                                            std::size_t max_count, std::int64_t max) const {
  const auto& values = get<std::vector<std::int64_t>>(key, "a list of numbers");
  if (values.size() < min_count || values.size() > max_count) {
    const std::string wanted =
        min_count == max_count ? format("{}", min_count) : format("{} to {}", min_count, max_count);
    refuse({key}, format("it takes {} numbers, not {}", wanted, values.size()));
  }
  for (const std::int64_t value : values) {
    if (value < 0 || value > max) refuse({key}, format("{} is not from 0 to {}", value, max));
  }
  return values;
}

std::vector<std::uint8_t> PartFile::bytes(const std::string& key, std::size_t min_count,
                                          std::size_t max_count) const {
  const auto values = numbers(key, min_count, max_count, UINT8_MAX);
  return {values.begin(), values.end()};
}

std::vector<std::uint16_t> PartFile::words(const std::string& key, std::size_t min_count,
                                           std::size_t max_count) const {
  const auto values = numbers(key, min_count, max_count, UINT16_MAX);
  return {values.begin(), values.end()};
}

Time PartFile::time(const std::string& key) const {
  const auto& value = get<std::string>(key, "a time with its unit, in quotes, such as \"10ns\"");
  Time time;
  try {
    time = parse_time_or_period(value);
  } catch (const Error& error) {
    refuse({key}, error.what());
  }
  if (time > kLongestTime) refuse({key}, "it is more than " + in_best_unit(kLongestTime));
  return time;
}

BusyTime PartFile::busy(const std::string& key) const {
  if (entries_.contains(key)) refuse({key}, R"(it takes a table: { typ = "1ms", max = "2ms" })");
  const std::string typical = key + ".typ";
  const std::string maximum = key + ".max";
  const BusyTime busy{time(has(typical) ? typical : maximum), time(maximum)};
  if (busy.typical > busy.maximum) {
    refuse({typical, maximum}, format("the typical time, {}, is above the maximum, {}",
                                      in_best_unit(busy.typical), in_best_unit(busy.maximum)));
  }
  return busy;
}

void PartFile::refuse(const std::vector<std::string>& keys, const std::string& why) const {
  auto blamed = entries_.end();
  for (const std::string& key : keys) {
    const auto entry = entries_.find(key);
    if (entry == entries_.end()) continue;
    if (blamed == entries_.end() ||
        (blamed->second.origin != origin_ && entry->second.origin == origin_)) {
      blamed = entry;
    }
  }
  if (blamed == entries_.end()) fail("{}: {}: {}", origin_, join(keys), why);
  const auto& [key, entry] = *blamed;
  if (entry.origin == origin_) fail("{}:{}: {}: {}", origin_, entry.line, key, why);
  fail("{}: {}, from {}:{}: {}", origin_, key, entry.origin, entry.line, why);
}

void PartFile::refuse_unknown_keys() const {
  const decltype(entries_)::value_type* first = nullptr;
  for (const auto& item : entries_) {
    if (item.second.may_be_unread || known_.contains(item.first)) continue;
    if (first == nullptr || item.second.order < first->second.order) first = &item;
  }
  if (first == nullptr) return;
  const auto& [key, entry] = *first;
  fail("{}:{}: unknown key {}; did you mean '{}'?", entry.origin, entry.line, quoted(key),
       nearest(key, {known_.begin(), known_.end()}));
}

std::vector<std::pair<std::string, std::string>> PartFile::listing() const {
  std::vector<std::pair<std::string, std::string>> lines;
  lines.reserve(entries_.size());
  for (const auto& [key, entry] : entries_) {
    lines.emplace_back(key, std::visit([](const auto& v) { return toml_text(v); }, entry.value));
  }
  std::ranges::sort(lines, {}, [&](const auto& line) { return entries_.at(line.first).order; });
  return lines;
}

}  // namespace veriflash
