// Finds the chips in a wave, and chooses one.
#include <algorithm>
#include <map>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "replay/candidate.hpp"

namespace veriflash::replay {
namespace {

bool is_within(const std::string& inner, const std::string& outer) {
  return outer.empty() || inner == outer || inner.starts_with(outer + '.');
}

const std::optional<Tap>& tap_of(const Candidate& candidate, std::string_view WaveProfile::*pin) {
  return candidate.wiring.connection(candidate.wiring.family->waves->*pin).bits[0];
}

std::vector<const Signal*> debug_signals(const std::vector<const Signal*>& scope) {
  std::vector<const Signal*> debug;
  for (const Signal* signal : scope) {
    if (signal->name.starts_with("dbg_")) debug.push_back(signal);
  }
  const auto has = [&](const char* name) {
    return std::ranges::count(debug, name, &Signal::name) != 0;
  };
  if (!has("dbg_findings") || !has("dbg_command") || !has("dbg_busy")) debug.clear();
  return debug;
}

class Finder {
 public:
  Finder(std::span<const Signal> signals, const PinRequest& request)
      : signals_(signals),
        request_(request),
        root_(request.scope.empty() ? "" : resolve_scope(signals, request.scope)) {
    for (const Signal& signal : signals) {
      if (is_within(signal.scope, root_)) scopes_[signal.scope].push_back(&signal);
    }
  }

  /// One candidate for each select, or where none fits, for each strobe.
  std::vector<Candidate> gather(const Family& family) const {
    const Wiring blank = blank_wiring(family);
    const WaveProfile& profile = *family.waves;
    const Vocabulary vocabulary(family);
    std::vector<Override> overrides;
    for (const std::string& text : request_.pins) {
      overrides.push_back(parse_override(text, blank, signals_, root_));
    }
    std::vector<Candidate> all;
    for (const auto& [scope, signals] : scopes_) {
      std::vector<Match> matches;
      for (const Signal* signal : signals) add_matches(*signal, vocabulary, blank, matches);
      const std::size_t before = all.size();
      for (const std::string_view pin : {profile.select, profile.strobe}) {
        for (const Match& match : matches) {
          if (match.meaning.spelling->pin != pin || contradicts(overrides, match)) continue;
          all.push_back(make_candidate(blank, scope, match, matches, overrides));
          all.back().wiring.debug = debug_signals(signals);
        }
        if (std::ranges::any_of(std::span(all).subspan(before), is_whole)) break;
      }
      if (all.size() == before && !overrides.empty()) {
        all.push_back(make_candidate(blank, scope, {.connection = SIZE_MAX}, matches, overrides));
      }
    }
    return all;
  }

  Wiring choose(std::vector<Candidate> all) const {
    if (std::ranges::none_of(all, is_whole)) refuse_missing(all);
    std::erase_if(all, [](const Candidate& candidate) { return !is_whole(candidate); });
    keep_best(all, [&](const Candidate& c) { return !root_.empty() && c.wiring.scope == root_; });
    keep_best(all, [](const Candidate& c) { return c.agreement; });
    keep_best(all, [](const Candidate& c) { return c.wiring.is_shell(); });
    keep_best(all, [](const Candidate& c) { return tap_of(c, &WaveProfile::select).has_value(); });
    std::ranges::stable_sort(all, {}, [](const Candidate& c) {
      return std::pair(-c.score, std::ranges::count(c.wiring.scope, '.'));
    });

    std::vector<const Candidate*> chips;
    std::vector<std::string> others;
    for (const Candidate& candidate : all) {
      const auto same = [&](const Candidate* chip) { return is_same_chip(*chip, candidate); };
      const auto hides = [&](const Candidate* chip) { return outranks(*chip, candidate); };
      if (std::ranges::any_of(chips, same)) continue;
      if (std::ranges::none_of(chips, hides)) {
        chips.push_back(&candidate);
      } else {
        others.push_back(options_for(candidate, all));
      }
    }
    if (chips.size() > 1) {
      std::vector<std::string> options;
      options.reserve(chips.size());
      for (const Candidate* chip : chips) options.push_back(options_for(*chip, all));
      fail("the wave holds {} sets of flash pins; choose one with:\n  {}", chips.size(),
           some_of(options, "\n  "));
    }
    if (!chips[0]->doubts.empty()) throw Error(join(chips[0]->doubts, "\n  "));
    Wiring wiring = chips[0]->wiring;
    if (!others.empty()) wiring.remarks.push_back("Other candidates: " + some_of(others, "; "));
    return wiring;
  }

 private:
  static bool is_whole(const Candidate& candidate) { return candidate.missing.empty(); }

  static bool contradicts(const std::vector<Override>& overrides, const Match& match) {
    return std::ranges::any_of(overrides, [&](const Override& given) {
      return given.connection == match.connection && !same_net(given.bits[0], match.tap);
    });
  }

  template <typename Key>
  static void keep_best(std::vector<Candidate>& all, Key key) {
    const auto best = key(*std::ranges::max_element(all, {}, key));
    std::erase_if(all, [&](const Candidate& candidate) { return key(candidate) < best; });
  }

  static bool is_same_chip(const Candidate& a, const Candidate& b) {
    const std::optional<Tap>& select = tap_of(a, &WaveProfile::select);
    const auto pin =
        select && select->signal != nullptr ? &WaveProfile::select : &WaveProfile::strobe;
    return !b.wiring.is_shell() && same_net(tap_of(a, pin), tap_of(b, pin));
  }

  /// The pins of one chip show at each level that they pass, not always as aliases.
  static bool outranks(const Candidate& better, const Candidate& other) {
    const std::string& a = better.wiring.scope;
    const std::string& b = other.wiring.scope;
    if (a != b) return is_within(a, b) || is_within(b, a);
    return same_net(tap_of(better, &WaveProfile::strobe), tap_of(other, &WaveProfile::strobe)) &&
           (better.kinship > other.kinship || better.wiring.family != other.wiring.family);
  }

  static std::string options_for(const Candidate& candidate, const std::vector<Candidate>& all) {
    const Wiring& wiring = candidate.wiring;
    const auto beside = [&](const Candidate& other) { return other.wiring.scope == wiring.scope; };
    if (std::ranges::count_if(all, beside) == 1 && !wiring.scope.empty()) {
      return "--scope " + wiring.scope;
    }
    const WaveProfile& profile = *wiring.family->waves;
    const std::string_view pin =
        tap_of(candidate, &WaveProfile::select) ? profile.select : profile.strobe;
    return format("--pin {}={}", pin, wiring.connection(pin).text());
  }

  [[noreturn]] void refuse_missing(const std::vector<Candidate>& all) const {
    const auto closest = std::ranges::max_element(all, {}, [](const Candidate& c) {
      return std::tuple(-std::ssize(c.missing), c.agreement, c.score);
    });
    std::vector<std::string> names;
    for (const auto& [scope, signals] : scopes_) {
      if (closest != all.end() && scope != closest->wiring.scope) continue;
      for (const Signal* signal : signals) names.push_back(signal->path());
    }
    std::vector<std::string> missing;
    if (closest != all.end()) {
      missing = closest->missing;
    } else if (request_.family != nullptr) {
      for (auto pin : split(request_.family->waves->essential, ' ')) missing.emplace_back(pin);
    }
    const std::string what =
        request_.family != nullptr ? std::string(request_.family->title) : "flash";
    fail("no {} pins found{}; give each with --pin PIN=SIGNAL\n  candidates: {}", what,
         missing.empty() ? "" : " for " + join(missing), some_of(names));
  }

  std::span<const Signal> signals_;
  const PinRequest& request_;
  const std::string root_;
  std::map<std::string, std::vector<const Signal*>> scopes_;
};

/// A NAND's ce_n and io, with the testbench's clk, look like SPI pins too.
void refuse_other_family(const Finder& finder, const Family& family, std::vector<Candidate>& own) {
  const auto pins_of = [](const Candidate& any) {
    return std::ranges::count_if(any.wiring.connections, &Connection::recorded);
  };
  for (const Family* rival : families()) {
    if (rival == &family) continue;
    for (const Candidate& other : finder.gather(*rival)) {
      const auto outdone = [&](const Candidate& candidate) {
        return other.missing.empty() && candidate.missing.empty() &&
               same_net(tap_of(other, &WaveProfile::select),
                        tap_of(candidate, &WaveProfile::select)) &&
               pins_of(other) > pins_of(candidate) + 1;
      };
      if (std::erase_if(own, outdone) != 0 && own.empty()) {
        fail("the pins look like those of {}, but the part is {}; if it is right, give --pin",
             rival->title, family.title);
      }
    }
  }
}

}  // namespace

Wiring find_pins(std::span<const Signal> signals, const PinRequest& request) {
  if (signals.empty()) fail("the wave has no signals");
  const Finder finder(signals, request);
  if (request.family != nullptr) {
    std::vector<Candidate> own = finder.gather(*request.family);
    if (request.pins.empty()) refuse_other_family(finder, *request.family, own);
    return finder.choose(std::move(own));
  }

  // A --pin may name a pin that only one family has.
  std::vector<Candidate> all;
  std::string complaint;
  for (const Family* family : families()) {
    try {
      std::ranges::move(finder.gather(*family), std::back_inserter(all));
    } catch (const Error& error) {
      complaint = error.what();
    }
  }
  if (all.empty() && !complaint.empty()) throw Error(complaint);
  return finder.choose(std::move(all));
}

}  // namespace veriflash::replay
