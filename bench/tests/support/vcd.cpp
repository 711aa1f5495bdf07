#include "support/vcd.hpp"

#include <algorithm>
#include <sstream>

#include "core/text.hpp"

namespace veriflash::test {

std::uint64_t Vcd::Change::number() const {
  std::uint64_t value = 0;
  for (const char bit : bits) value = value << 1 | (bit == '1' ? 1 : 0);
  return value;
}

std::string Vcd::Change::text() const {
  const std::string padded = std::string(7 - (bits.size() + 7) % 8, '0') + bits;
  std::string text;
  for (std::size_t i = 0; i < padded.size(); i += 8) {
    text += static_cast<char>(Change{at, padded.substr(i, 8)}.number());
  }
  return text;
}

Vcd::Vcd(const std::string& text) {
  std::istringstream in(text);
  const auto until_end = [&] {
    std::vector<std::string> words;
    for (std::string word; in >> word && word != "$end";) words.push_back(word);
    return words;
  };
  std::vector<std::string> scopes;
  Time tick;
  Time now;
  for (std::string word, code; in >> word;) {
    if (word == "$scope") {
      scopes.push_back(until_end().at(1));
    } else if (word == "$upscope") {
      scopes.pop_back();
    } else if (word == "$var") {
      const std::vector<std::string> fields = until_end();
      const std::string name = join(scopes, ".") + '.' + fields.at(3);
      codes_[name.substr(name.starts_with("TOP.") ? 4 : 0)] = fields[2];
      changes_.try_emplace(fields[2]);
    } else if (word == "$timescale") {
      tick = parse_time(join(until_end(), ""));
    } else if (word == "$date" || word == "$version" || word == "$comment" ||
               word == "$attrbegin") {
      until_end();
    } else if (word[0] == '#') {
      now = tick * std::stoll(word.substr(1));
    } else if (word[0] == 'b' || word[0] == 'r' || word[0] == 's') {
      in >> code;
      change(code, now, word.substr(1));
    } else if (word[0] != '$') {
      change(word.substr(1), now, word.substr(0, 1));
    }
  }
}

void Vcd::change(const std::string& code, Time at, std::string bits) {
  bits.erase(0, std::min(bits.find_first_not_of('0'), bits.size() - 1));
  std::vector<Change>& changes = changes_[code];
  if (!changes.empty() && changes.back().at == at) changes.pop_back();
  if (changes.empty() || changes.back().bits != bits) changes.push_back({at, bits});
}

std::vector<std::string> Vcd::signals_in(const std::string& scope) const {
  std::vector<std::string> names;
  for (const auto& [name, code] : codes_) {
    if (name.starts_with(scope + '.')) names.push_back(name.substr(scope.size() + 1));
  }
  return names;
}

const std::vector<Vcd::Change>& Vcd::changes(const std::string& signal) const {
  if (!codes_.contains(signal)) fail("the wave has no signal {}", signal);
  return changes_.at(codes_.at(signal));
}

bool Vcd::operator==(const Vcd& other) const {
  return std::ranges::equal(codes_, other.codes_, [&](const auto& ours, const auto& theirs) {
    return ours.first == theirs.first && changes(ours.first) == other.changes(ours.first);
  });
}

}  // namespace veriflash::test
