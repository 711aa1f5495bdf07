#include <algorithm>

#include "core/text.hpp"
#include "replay/vcd.hpp"

namespace veriflash::replay {
namespace {

__extension__ using Wide = unsigned __int128;

class ChangeReader {
 public:
  ChangeReader(Words& words, const VcdHeader& header, std::span<const std::uint32_t> nets,
               WaveListener& listener)
      : words_(words),
        codes_(header.codes),
        tick_fs_(header.tick_fs),
        listener_(listener),
        watched_(codes_.all().size()) {
    for (const std::uint32_t net : nets) watched_.at(net) = 1;
  }

  void read() {
    words_.reached(Time());
    for (std::string_view word = words_.next(); !word.empty() && !stopped_; word = words_.next()) {
      switch (word[0]) {
        case '#':
          set_time(word);
          break;
        case 'b':
        case 'B':
          digits_ = word.substr(1);
          change(digits_, next_code());
          break;
        case 'r':
        case 'R':
        case 's':
        case 'S':
          net_of(next_code());
          break;
        case '$':
          obey(word);
          break;
        default:
          change_scalar(word);
      }
    }
    if (!stopped_ && !section_.empty()) refuse_end(section_);
  }

 private:
  [[noreturn]] void refuse_end(std::string_view inside) const {
    words_.refuse(format("the file ends inside {}", inside));
  }

  /// A word that is wrong only for being the last has been cut short.
  [[noreturn]] void refuse_word(std::string_view word, std::string_view cause) const {
    if (words_.unterminated()) refuse_end(format("the token {}", quoted(word)));
    words_.refuse(format("{} {}", quoted(word), cause));
  }

  void set_time(std::string_view word) {
    constexpr std::size_t kMostDigits = 22;  // 26 days in femtoseconds
    std::string_view digits = word.substr(1);
    // Some scripts print their times as real numbers.
    if (digits.ends_with(".0")) digits.remove_suffix(2);
    Wide ticks = 0;
    bool valid = !digits.empty() && digits.size() <= kMostDigits;
    for (const char digit : digits) {
      valid &= digit >= '0' && digit <= '9';
      ticks = ticks * 10 + static_cast<unsigned char>(digit - '0');
    }
    if (!valid) refuse_word(word, "is not a timestamp");
    if (ticks < ticks_ || (ticks == ticks_ && words_.unterminated())) {
      refuse_word(word, "is earlier than the timestamp before it");
    }
    ticks_ = ticks;
    // Some writers leave $dumpvars open. Only the end of the file inside it is suspect.
    if (section_ == "$dumpvars" && ticks != 0) section_.clear();

    Wide ps = 0;
    const bool whole = tick_fs_ % 1000 == 0;
    const bool overflow = __builtin_mul_overflow(ticks, whole ? tick_fs_ / 1000 : tick_fs_, &ps);
    if (!whole) ps /= 1000;
    if (overflow || ps >= static_cast<Wide>(Time::never().ps() / 2)) {
      refuse_word(word, "is beyond 13 days; is the timescale right? --set tick=1ns replaces it");
    }
    move_to(Time::from_ps(static_cast<std::int64_t>(ps)));
  }

  void move_to(Time now) {
    if (now == now_) return;
    now_ = now;
    words_.reached(now);
    stopped_ = !listener_.on_time(now);
  }

  std::string_view next_code() {
    const std::string_view code = words_.next();
    if (code.empty()) refuse_end("a value change");
    return code;
  }

  std::uint32_t net_of(std::string_view code) const {
    const std::uint32_t net = codes_.find(code);
    if (net == NetCodes::kNone) [[unlikely]] {
      refuse_word(code, "is not the code of any signal in the header");
    }
    if (words_.unterminated()) [[unlikely]] {
      const auto longer = [&](const std::string& other) {
        return other.size() > code.size() && other.starts_with(code);
      };
      if (std::ranges::any_of(codes_.all(), longer)) refuse_word(code, "");
    }
    return net;
  }

  void change_scalar(std::string_view word) {
    const char digit = word[0];
    if (digit != '0' && digit != '1' && !decode_value({&digit, 1})) {
      refuse_word(word, digit == 'p' ? "is extended VCD; dump with $dumpvars, not $dumpports"
                                     : "is neither a timestamp nor a value change");
    }
    change({&digit, 1}, word.size() > 1 ? word.substr(1) : next_code());
  }

  void change(std::string_view digits, std::string_view code) {
    const std::uint32_t net = net_of(code);
    if (watched_[net] == 0 || off_) return;
    const std::optional<Value> value = decode_value(digits);
    if (!value) words_.refuse(format("{} is not a binary value", quoted(digits)));
    if (now_ == Time::never()) move_to(Time());
    if (!stopped_) listener_.on_change(net, *value, digits);
  }

  void obey(std::string_view keyword) {
    if (keyword == "$end") {
      section_.clear();
    } else if (keyword == "$dumpvars" || keyword == "$dumpall") {
      section_ = keyword;
    } else if (keyword == "$dumpon" || keyword == "$dumpoff") {
      section_ = keyword;
      off_ = keyword == "$dumpoff";
      if (off_) listener_.on_gap();
    } else if (keyword == "$var" || keyword == "$enddefinitions" || words_.unterminated()) {
      refuse_word(keyword, "stands after the header; are these two files in one?");
    } else {
      const std::string name = quoted(keyword);
      for (std::string_view word = words_.next(); word != "$end"; word = words_.next()) {
        if (word.empty()) refuse_end(name);
      }
    }
  }

  Words& words_;
  const NetCodes& codes_;
  const std::uint64_t tick_fs_;
  WaveListener& listener_;
  std::vector<std::uint8_t> watched_;
  std::string digits_;
  std::string section_;  ///< The keyword that waits for its $end.
  Wide ticks_ = 0;
  Time now_ = Time::never();
  bool off_ = false;
  bool stopped_ = false;
};

}  // namespace

void read_vcd_changes(Words& words, const VcdHeader& header, std::span<const std::uint32_t> nets,
                      WaveListener& listener) {
  ChangeReader(words, header, nets, listener).read();
}

}  // namespace veriflash::replay
