#include "replay/candidate.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"

namespace veriflash::replay {
namespace {

std::size_t index_of(const Wiring& wiring, std::string_view pin) {
  return static_cast<std::size_t>(&wiring.connection(pin) - wiring.connections.data());
}

std::string option_for(const std::string& pin, const Tap& tap, bool whole_signal) {
  const std::string signal = whole_signal ? tap.signal->path() : Connection{.bits = {tap}}.text();
  return format("--pin {}={}", pin, signal);
}

class Chooser {
 public:
  Chooser(Candidate& candidate, const Match& anchor, std::span<const Match> matches,
          std::span<const Override> overrides)
      : candidate_(candidate),
        wiring_(candidate.wiring),
        profile_(*wiring_.family->waves),
        bus_(index_of(wiring_, wiring_.family->bus_name)),
        anchor_(anchor),
        matches_(matches),
        overrides_(overrides),
        only_strong_(std::ranges::any_of(matches, [this](const Match& match) {
          return match.meaning.weak && match.connection == bus_ && given_elsewhere(match);
        })) {}

  void choose() {
    for (std::size_t index = 0; index < wiring_.connections.size(); ++index) {
      const Role role = wiring_.connections[index].role;
      if (role == Role::input || role == Role::ready) fill(index, index, std::nullopt);
    }
    choose_bus();
    for (const Override& given : overrides_) {
      auto& bits = wiring_.connections[given.connection].bits;
      std::ranges::copy(given.bits, bits.begin() + given.first);
      for (const std::optional<Tap>& tap : given.bits) {
        if (tap && tap->signal && tap->signal->scope == wiring_.scope) ++candidate_.agreement;
      }
    }
    for (const Connection& connection : wiring_.connections) {
      const bool has_host = connection.role == Role::bus && wiring_.connection(Role::host).bits[0];
      if (lists(profile_.essential, connection.pin) && !connection.bits[0] && !has_host) {
        candidate_.missing.push_back(connection.pin);
      }
    }
  }

 private:
  /// Whether --pin has made this bit another pin. A logic analyser's D0 to D7 are then no bus.
  bool given_elsewhere(const Match& match) const {
    return std::ranges::any_of(overrides_, [&](const Override& given) {
      return std::ranges::any_of(given.bits,
                                 [&](const auto& tap) { return same_net(tap, match.tap); });
    });
  }

  bool is_given(std::size_t connection, unsigned lane) const {
    return std::ranges::any_of(overrides_, [&](const Override& given) {
      return given.connection == connection && (given.whole || given.first == lane);
    });
  }

  /// How well a match goes with the anchor; 0 if it does not.
  int fit(const Match& match) const {
    const Meaning& meaning = match.meaning;
    const int kin = kinship(meaning.prefix, anchor_.meaning.prefix);
    const bool channel = meaning.stem == "d" && match.tap.signal->width == 1;
    if (kin == 0 ||
        (meaning.weak && ((kin < 2 && !channel) || (only_strong_ && match.connection == bus_)))) {
      return 0;
    }
    // A bare "rst" or "reset" is the design's own, and a bare "busy" is active high.
    const bool bare = meaning.prefix.empty();
    if ((meaning.stem == "rst" && bare) || (meaning.stem == "reset" && bare && !meaning.negated) ||
        ((meaning.stem == "busy" || meaning.stem == "bsy") && !meaning.negated)) {
      return 0;
    }
    const bool single = wiring_.connections[match.connection].bits.size() == 1;
    const bool exact = match.tap.signal->name == meaning.spelling->pin;
    return 32 * kin + (meaning.weak ? 0 : 40) +
           (single && meaning.number == anchor_.meaning.number ? 8 : 0) +
           (meaning.negated ? 4 : 0) + (match.tap.signal->width > 1 && !single ? 2 : 0) +
           (exact || meaning.side == Side::none ? 1 : 0);
  }

  /// Connects `target` to the best matches for `source`, of one `side` if that is given.
  bool fill(std::size_t target, std::size_t source, std::optional<Side> side) {
    Connection& connection = wiring_.connections[target];
    const Match* lowest = nullptr;
    bool doubted = false;
    for (unsigned lane = 0; lane < connection.bits.size(); ++lane) {
      if (is_given(target, lane)) continue;
      const std::vector<const Match*> best = best_for(source, lane, side, lowest);
      if (best.empty()) continue;
      connection.bits[lane] = best[0]->tap;
      ++candidate_.score;
      if (lowest == nullptr) lowest = best[0];
      if (best.size() > 1 && !std::exchange(doubted, true)) doubt(connection, lane, best);
    }
    if (lowest == nullptr) return false;
    candidate_.score += fit(*lowest);
    if (connection.pin == profile_.strobe) {
      candidate_.kinship = kinship(lowest->meaning.prefix, anchor_.meaning.prefix);
    }
    const Signal& signal = *lowest->tap.signal;
    if (connection.bits.size() > 1 && signal.width > connection.bits.size()) {
      candidate_.doubts.push_back(format(
          "{} has {} bits and {} has {}; select them, as in --pin '{}={}'", signal.path(),
          signal.width, connection.pin, connection.bits.size(), connection.pin, connection.text()));
    }
    return true;
  }

  std::vector<const Match*> best_for(std::size_t source, unsigned lane, std::optional<Side> side,
                                     const Match* lowest) const {
    if (source == anchor_.connection) return {&anchor_};
    std::vector<const Match*> best;
    int best_fit = 1;
    for (const Match& match : matches_) {
      if (match.connection != source || match.lane != lane) continue;
      if (side && match.meaning.side != side) continue;
      // A vector is not made wider with the bits of another.
      if (lowest != nullptr && match.tap.signal->name != lowest->tap.signal->name &&
          (lowest->tap.signal->width > 1 || match.tap.signal->width > 1)) {
        continue;
      }
      // Beside MOSI and MISO, D2 and D3 are a logic analyser's idle channels.
      if (lowest != nullptr && match.meaning.weak && !lowest->meaning.weak &&
          match.meaning.spelling->lane < 0) {
        continue;
      }
      const int its_fit = fit(match);
      if (its_fit < best_fit || given_elsewhere(match)) continue;
      if (its_fit > std::exchange(best_fit, its_fit)) best.clear();
      const auto alias = [&](const Match* other) { return same_net(other->tap, match.tap); };
      if (std::ranges::none_of(best, alias)) best.push_back(&match);
    }
    return best;
  }

  void doubt(const Connection& connection, unsigned lane, const std::vector<const Match*>& best) {
    std::vector<std::string> options;
    for (const Match* match : best) {
      const bool one_pin = connection.bits.size() == 1;
      const bool vector = !one_pin && match->tap.signal->width > 1;
      const std::string pin =
          one_pin || vector ? connection.pin : format("{}{}", connection.pin, lane);
      options.push_back(option_for(pin, match->tap, vector));
    }
    candidate_.doubts.push_back(
        format("several signals could be {}; give {}", connection.pin, some_of(options, " or ")));
  }

  // Directions are those of the module that the scope is. A split shell's input is the host's
  // value, and so is a controller's output.
  void choose_bus() {
    const std::size_t host = bus_ + 1;
    const std::size_t enable = bus_ + 2;
    const std::size_t answer = bus_ + 3;
    fill(bus_, bus_, Side::none);
    const bool split = fill(enable, bus_, Side::host_enable);
    if (is_given(bus_, 0) || (!split && wiring_.connections[bus_].recorded())) {
      return spread_enable(false);
    }
    const bool chip_side = split || anchor_.meaning.side == Side::in;
    const bool has_host = fill(host, bus_, chip_side ? Side::in : Side::out);
    fill(answer, bus_, chip_side ? Side::out : Side::in);
    spread_enable(has_host && !chip_side && !fill(enable, bus_, Side::enable) &&
                  fill(enable, bus_, Side::tristate));
  }

  void spread_enable(bool active_low) {
    auto& bits = wiring_.connections[bus_ + 2].bits;
    const std::optional<Tap> first = bits[0];
    if (first && !bits[1]) std::ranges::fill(bits, first);
    for (std::optional<Tap>& tap : bits) {
      if (tap) tap->inverted = active_low;
    }
  }

  Candidate& candidate_;
  Wiring& wiring_;
  const WaveProfile& profile_;
  const std::size_t bus_;
  const Match& anchor_;
  std::span<const Match> matches_;
  std::span<const Override> overrides_;
  const bool only_strong_;
};

}  // namespace

bool same_net(const std::optional<Tap>& a, const std::optional<Tap>& b) {
  return a && b && a->signal != nullptr && b->signal != nullptr &&
         a->signal->net == b->signal->net && a->bit == b->bit;
}

void add_matches(const Signal& signal, const Vocabulary& vocabulary, const Wiring& blank,
                 std::vector<Match>& matches) {
  constexpr unsigned kWidest = 64;
  if (signal.width == 0 || signal.width > kWidest) return;
  const std::optional<Meaning> meaning = vocabulary.read(signal.name);
  if (!meaning) return;
  const Spelling& spelling = *meaning->spelling;
  const std::size_t index =
      index_of(blank, spelling.lane < 0 ? spelling.pin : blank.family->bus_name);
  const Connection& connection = blank.connections[index];
  const bool per_chip =
      connection.role == Role::ready || spelling.pin == blank.family->waves->select;
  const bool single = connection.bits.size() == 1 || spelling.lane >= 0;
  if (single && !per_chip && signal.width > 1) return;

  for (unsigned bit = 0; bit < signal.width; ++bit) {
    Match match{*meaning, index, 0, {&signal, bit}};
    const int declared = signal.index_of(bit);
    int lane = 0;
    if (single) {
      if (signal.width > 1 || signal.ranged) match.meaning.number = declared;
      if (spelling.lane >= 0) match.meaning.side = Side::none;
      lane = std::max(spelling.lane, 0);
    } else if (signal.width == 1) {
      // Without a number, only an enable is a bit of a bus.
      if (!meaning->number && !signal.ranged && meaning->side < Side::enable) return;
      lane = meaning->number.value_or(declared);
    } else {
      // A vector that ends at 1 is a byte address without its lowest bit.
      lane = declared - (std::min(signal.left, signal.right) == 1 ? 1 : 0);
    }
    match.lane = static_cast<unsigned>(lane);
    if (lane >= 0) matches.push_back(std::move(match));
  }
}

Candidate make_candidate(const Wiring& blank, const std::string& scope, const Match& anchor,
                         std::span<const Match> matches, std::span<const Override> overrides) {
  Candidate candidate{blank};
  candidate.wiring.scope = scope;
  Chooser(candidate, anchor, matches, overrides).choose();
  return candidate;
}

}  // namespace veriflash::replay
