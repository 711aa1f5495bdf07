// A part's TOML file, merged with its bases, as typed values that know where they came from.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash {

/// How long an operation takes. Where the datasheet has no typical time, it equals the maximum.
struct BusyTime {
  Time typical;
  Time maximum;
};

/// Keys are dotted paths: `[ac] tWP = "10ns"` is "ac.tWP". Every getter refuses a missing key, a
/// wrong type or a value out of range with file and line, and remembers the key as known.
class PartFile {
 public:
  using Value = std::variant<std::int64_t, bool, std::string, std::vector<std::int64_t>,
                             std::vector<std::string>>;

  /// Parses one file; `origin` names it in messages. Its base is not looked up.
  static PartFile parse(std::string_view text, const std::string& origin);
  /// Takes over every value of `base` that this file does not set, but for its ordering numbers,
  /// and its summary if this file changes a value. A switch that this file turns off leaves some of
  /// them unread. That is no mistake if they have been read from `base`, or if it is `trusted`.
  void inherit(const PartFile& base, bool trusted);

  std::string name() const { return text("name"); }
  std::string family() const { return text("family"); }

  bool has(const std::string& key) const;
  std::string text(const std::string& key) const;
  std::vector<std::string> texts(const std::string& key) const;  ///< Empty if missing.
  bool flag(const std::string& key) const;                       ///< False if missing.
  std::uint32_t number(const std::string& key, std::uint32_t min, std::uint32_t max) const;
  std::uint32_t power_of_two(const std::string& key, std::uint32_t min, std::uint32_t max) const;
  std::vector<std::uint8_t> bytes(const std::string& key, std::size_t min_count,
                                  std::size_t max_count) const;
  std::vector<std::uint16_t> words(const std::string& key, std::size_t min_count,
                                   std::size_t max_count) const;
  /// "10ns"; for a frequency such as "104MHz", its period rounded down.
  Time time(const std::string& key) const;
  /// `{ typ = "300us", max = "600us" }`, where `typ` may be missing.
  BusyTime busy(const std::string& key) const;

  /// Refuses an impossible value. Where several keys contradict each other, list them all: the
  /// message points at one that the user's own file sets.
  [[noreturn]] void refuse(const std::vector<std::string>& keys, const std::string& why) const;
  /// Refuses the first key that no getter has asked for.
  void refuse_unknown_keys() const;

  /// Every key with its value as TOML text, in the order of the file.
  std::vector<std::pair<std::string, std::string>> listing() const;

 private:
  struct Entry {
    Value value;
    std::string origin;
    unsigned line = 0;
    unsigned order = 0;
    bool may_be_unread = false;
  };

  template <typename T>
  const T& get(const std::string& key, const char* expected) const;
  std::vector<std::int64_t> numbers(const std::string& key, std::size_t min_count,
                                    std::size_t max_count, std::int64_t max) const;

  std::string origin_;
  std::map<std::string, Entry> entries_;
  mutable std::set<std::string> known_;

  friend class PartFileReader;
};

/// `text` as a TOML string.
std::string toml_text(const std::string& text);

}  // namespace veriflash
