#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/text.hpp"
#include "replay/vcd.hpp"

namespace veriflash::replay {
namespace {

/// Tools print a line or two before the header, as sigrok's "META samplerate: 1000000".
constexpr unsigned kMostStrayWords = 200;
constexpr std::size_t kMostWordsKept = 64;
constexpr std::size_t kLongestPath = 1 << 16;

template <typename Number>
bool parse_whole(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

/// Verilog escapes a name with a backslash before it, and VHDL with one on each side.
std::string unescaped(std::string_view name) {
  if (name.size() < 2 || !name.starts_with('\\')) return std::string(name);
  name.remove_prefix(std::min(name.find_first_not_of('\\'), name.size() - 1));
  while (name.ends_with('\\')) name.remove_suffix(1);
  return std::string(name);
}

/// Takes "[7:0]" or "[3]" off the end of `name`, if it fits the signal's width.
void take_range(std::string_view& name, Signal& signal) {
  const std::size_t open = name.rfind('[');
  if (open == std::string_view::npos || open == 0 || !name.ends_with(']')) return;
  const std::vector<std::string_view> ends =
      split(name.substr(open + 1, name.size() - open - 2), ':');
  int left = 0;
  int right = 0;
  if (ends.empty() || !parse_whole(ends.front(), left) || !parse_whole(ends.back(), right)) return;
  if (std::abs(std::int64_t{left} - right) + 1 != signal.width) return;
  signal.ranged = true;
  signal.left = left;
  signal.right = right;
  name = trim(name.substr(0, open));
}

class HeaderReader {
 public:
  explicit HeaderReader(Words& words) : words_(words) {}

  VcdHeader read(Time tick) {
    for (std::string keyword = next_keyword(); keyword != "$enddefinitions";
         keyword = next_keyword()) {
      if (keyword == "$var") {
        add_signal();
      } else if (keyword != "$end") {
        obey(keyword, rest());
      }
    }
    rest();
    if (!timescale_.empty()) set_timescale(timescale_);
    constexpr std::int64_t kLongestTickPs = INT64_MAX / 1000;
    if (tick != Time()) header_.tick_fs = std::min(tick.ps(), kLongestTickPs) * 1000;
    if (header_.tick_fs == 0) {
      words_.refuse(
          "the header has no $timescale; give the length of a tick, as in --set tick=1ns");
    }
    return std::move(header_);
  }

 private:
  std::string_view next_word() {
    const std::string_view word = words_.next();
    if (word.empty() || (words_.unterminated() && word != "$end")) {
      if (!begun_ && !word.starts_with('$')) refuse_format();
      words_.refuse(
          format("the file ends inside its header, after {} signals", header_.signals.size()));
    }
    return word;
  }

  [[noreturn]] void refuse_format() const {
    words_.refuse("this is neither a VCD nor an FST file");
  }

  std::string next_keyword() {
    for (unsigned strays = 0;; ++strays) {
      const std::string_view word = next_word();
      if (word.starts_with('$')) {
        begun_ = true;
        return std::string(word);
      }
      if (!header_.signals.empty()) {
        words_.refuse(
            format("{} stands where the header needs a keyword, such as $var or "
                   "$enddefinitions",
                   quoted(word)));
      }
      if (strays == kMostStrayWords) refuse_format();
    }
  }

  /// The words up to $end.
  std::vector<std::string> rest() {
    std::vector<std::string> all;
    for (std::string_view word = next_word(); word != "$end"; word = next_word()) {
      if (all.size() < kMostWordsKept) all.emplace_back(word);
    }
    return all;
  }

  void obey(const std::string& keyword, std::vector<std::string> body) {
    if (keyword == "$scope") {
      if (body.size() > 1) body.erase(body.begin());
      outer_lengths_.push_back(scope_.size());
      const std::string name = unescaped(join(body, " "));
      scope_ += scope_.empty() ? name : '.' + name;
      if (scope_.size() > kLongestPath) words_.refuse("the scopes are nested too deeply");
    } else if (keyword == "$upscope" && !outer_lengths_.empty()) {
      scope_.resize(outer_lengths_.back());
      outer_lengths_.pop_back();
    } else if (keyword == "$timescale") {
      timescale_ = join(body, "");
    } else if (keyword == "$comment") {
      note_sample_rate(body);
    }
  }

  void set_timescale(const std::string& text) {
    constexpr std::pair<std::string_view, double> kUnits[] = {
        {"fs", 1}, {"ps", 1e3}, {"ns", 1e6}, {"us", 1e9}, {"ms", 1e12}, {"s", 1e15}};
    const std::string lower = lower_case(text);
    for (const auto& [unit, fs] : kUnits) {
      double count = 0;
      if (!lower.ends_with(unit) ||
          !parse_whole(std::string_view(lower).substr(0, lower.size() - unit.size()), count)) {
        continue;
      }
      if (count * fs >= 1 && count * fs <= 1e18) {
        header_.tick_fs = std::llround(count * fs);
        header_.unit_fs = std::llround(fs);
        return;
      }
    }
    words_.refuse(format("the timescale {} is no time from 1 fs to 1000 s", quoted(text)));
  }

  /// sigrok writes "Acquisition with 4/8 channels at 150 MHz".
  void note_sample_rate(const std::vector<std::string>& body) {
    if (body.size() != 7 || body[0] != "Acquisition" || body[4] != "at") return;
    try {
      header_.sample_period = parse_period(body[5] + body[6]);
    } catch (const Error&) {
      header_.sample_period = Time();  // It is only a comment.
    }
  }

  void add_signal() {
    Signal signal{.scope = scope_};
    const std::string type(next_word());
    if (const std::string_view width = next_word();
        !parse_whole(width, signal.width) || signal.width > INT32_MAX) {
      words_.refuse(format("{} is not the width of a signal", quoted(width)));
    }
    if (type.find("real") != std::string::npos || type == "string") signal.width = 0;
    signal.net = header_.codes.add(next_word());
    const std::vector<std::string> reference = rest();
    if (reference.empty()) words_.refuse("a $var has no name");
    if (std::ranges::count(reference, "$var") != 0) words_.refuse("a $var has no $end");

    for (const std::string& word : reference) {
      signal.spelt += signal.spelt.empty() || word.starts_with('[') ? word : ' ' + word;
    }
    std::string_view name = signal.spelt;
    signal.left = static_cast<int>(std::max(signal.width, 1U) - 1);
    take_range(name, signal);
    signal.name = unescaped(name);
    header_.signals.push_back(std::move(signal));
  }

  Words& words_;
  VcdHeader header_;
  std::string timescale_;
  std::string scope_;
  std::vector<std::size_t> outer_lengths_;
  bool begun_ = false;
};

}  // namespace

std::uint32_t NetCodes::add(std::string_view code) {
  if (const std::uint32_t known = find(code); known != kNone) return known;
  const auto net = static_cast<std::uint32_t>(all_.size());
  all_.emplace_back(code);
  (code.size() <= 2 ? short_[slot_of(code)] : long_[all_.back()]) = net;
  return net;
}

VcdHeader read_vcd_header(Words& words, Time tick) { return HeaderReader(words).read(tick); }

}  // namespace veriflash::replay
