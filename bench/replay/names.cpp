#include "replay/names.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/text.hpp"

namespace veriflash::replay {
namespace {

using NameWords = std::vector<std::string>;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }

/// "NandCe_N" is nand, ce, n. The marks of "CE#" and "/CE" become an n.
NameWords words_of(std::string_view name) {
  std::string spaced;
  char last = ' ';
  for (const char c : name) {
    if (is_upper(c) && is_lower(last)) spaced += ' ';
    spaced += is_digit(c) || is_lower(c) || is_upper(c) ? c : ' ';
    last = c;
  }
  if (name.ends_with('#') || name.ends_with('*') || name.starts_with('/')) spaced += " n";
  spaced = lower_case(spaced);
  const std::vector<std::string_view> pieces = split(spaced, ' ');
  return {pieces.begin(), pieces.end()};
}

/// Takes off the words that give a direction.
Side take_side(NameWords& words) {
  constexpr std::pair<std::string_view, Side> kEndings[] = {
      {"pad", Side::none}, {"pin", Side::none}, {"io", Side::none}, {"i", Side::in},
      {"in", Side::in},    {"o", Side::out},    {"out", Side::out}};
  if (words.size() < 2) return Side::none;
  if (words.back() == "no" || words.back() == "ni") {
    return std::exchange(words.back(), "n") == "no" ? Side::out : Side::in;
  }
  for (const auto& [ending, side] : kEndings) {
    if (words.back() != ending) continue;
    words.pop_back();
    return side;
  }
  return Side::none;
}

/// Takes off the words that make a bus's name the name of its enable.
Side take_enable(NameWords& words) {
  const auto take = [&](std::string_view list) {
    if (words.size() < 2 || !lists(list, words.back())) return false;
    words.pop_back();
    return true;
  };
  const bool negated = take("n b");
  if (take("t tri oen oeb")) return Side::tristate;
  if (!take("oe en drive")) return Side::none;
  if (negated) return Side::tristate;
  return take("host") ? Side::host_enable : Side::enable;
}

std::string without_digits(std::string text) {
  std::erase_if(text, is_digit);
  return text;
}

}  // namespace

Vocabulary::Vocabulary(const Family& family) : bus_name_(family.bus_name) {
  for (const Spelling& spelling : family.waves->spellings) {
    for (const bool weak : {false, true}) {
      for (const std::string_view name : split(weak ? spelling.weak_names : spelling.names, ' ')) {
        const std::string stem(name);
        words_[stem] = {&spelling, stem, weak};
        if (!spelling.pin.ends_with("_n")) continue;
        for (const std::string& low :
             {"n" + stem, stem + "n", stem + "b", stem + "l", stem + "bar"}) {
          words_.emplace(low, Meaning{&spelling, stem, weak, true});
        }
      }
    }
  }
}

std::optional<Meaning> Vocabulary::read_word(std::string word) const {
  if (const auto found = words_.find(word); found != words_.end()) return found->second;
  const auto first = std::ranges::find_if(word, is_digit);
  const auto last = std::find_if_not(first, word.end(), is_digit);
  if (first == word.begin() || first == last || last - first > 2) return std::nullopt;
  const int number = std::stoi(std::string(first, last));
  word.erase(first, last);
  const auto found = words_.find(word);
  if (found == words_.end()) return std::nullopt;
  Meaning meaning = found->second;
  meaning.number = number;
  return meaning;
}

std::optional<Meaning> Vocabulary::read(std::string_view name) const {
  const auto read_ending = [&](const NameWords& words, Side side) -> std::optional<Meaning> {
    constexpr std::size_t kMostWords = 4;
    for (std::size_t first = words.size() - std::min(words.size(), kMostWords);
         first < words.size(); ++first) {
      const auto start = words.begin() + static_cast<std::ptrdiff_t>(first);
      std::optional<Meaning> meaning = read_word(join(NameWords(start, words.end()), ""));
      if (!meaning) continue;
      for (auto word = words.begin(); word != start; ++word) meaning->prefix += *word + '_';
      meaning->side = side;
      return meaning;
    }
    return std::nullopt;
  };

  NameWords words = words_of(name);
  Side side = Side::none;
  if (words.size() > 1 && (words[0] == "i" || words[0] == "o") && words[1][0] != 'o') {
    side = words[0] == "i" ? Side::in : Side::out;
    words.erase(words.begin());
  }
  NameWords bare = words;
  if (const Side ending = take_side(bare); ending != Side::none) side = ending;

  // "dq_oe_n" is no OE#.
  NameWords bus = bare;
  if (const Side enable = take_enable(bus); enable != Side::none) {
    if (bus.size() == 1 && bus[0] == "host")
      return read_ending({std::string(bus_name_)}, Side::host_enable);
    std::optional<Meaning> meaning = read_ending(bus, enable);
    if (meaning && meaning->spelling->pin == bus_name_) return meaning;
  }
  if (std::optional<Meaning> meaning = read_ending(bare, side)) return meaning;
  return read_ending(words, side);
}

int kinship(const std::string& a, const std::string& b) {
  if (a == b) return 2;
  const std::string plain_a = without_digits(a);
  const std::string plain_b = without_digits(b);
  if (plain_a != a && plain_b != b) return a.starts_with(b) || b.starts_with(a) ? 1 : 0;
  return plain_a.starts_with(plain_b) || plain_b.starts_with(plain_a) ? 1 : 0;
}

}  // namespace veriflash::replay
