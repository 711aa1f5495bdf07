#include "replay/overrides.hpp"

#include <algorithm>
#include <cstdio>
#include <set>

#include "core/text.hpp"
#include "replay/names.hpp"

namespace veriflash::replay {
namespace {

constexpr unsigned kValueBits = 64;

bool ends_with_path(const std::string& path, const std::string& end) {
  return path == end || path.ends_with('.' + end);
}

/// The signals that `name` stands for, by the first of three readings that finds any.
std::vector<const Signal*> look_up(std::span<const Signal> signals, std::string name,
                                   const std::string& scope) {
  std::erase(name, '\\');
  std::vector<const Signal*> found[3];
  const std::string lower = lower_case(name);
  for (const Signal& signal : signals) {
    const std::string path = signal.path();
    if (path == name || path == format("{}.{}", scope, name)) found[0].push_back(&signal);
    if (ends_with_path(path, name)) found[1].push_back(&signal);
    if (ends_with_path(lower_case(path), lower)) found[2].push_back(&signal);
  }
  return !found[0].empty() ? found[0] : (!found[1].empty() ? found[1] : found[2]);
}

[[noreturn]] void refuse_signal(std::span<const Signal> signals, const std::string& name) {
  std::vector<std::string> names;
  for (const Signal& signal : signals) {
    names.push_back(name.find('.') == std::string::npos ? signal.name : signal.path());
  }
  fail("the wave has no signal {}; did you mean {}?", quoted(name), quoted(nearest(name, names)));
}

/// A vector may be recorded in pieces, each under the same name.
Tap tap_at(const std::vector<const Signal*>& pieces, int index) {
  std::optional<Tap> tap;
  for (const Signal* signal : pieces) {
    const auto [low, high] = std::minmax(signal->left, signal->right);
    if (index < low || index > high || signal->width == 0) continue;
    if (tap && tap->signal->net != signal->net) {
      fail("it could be {} or {}; give the whole path", tap->signal->path(), signal->path());
    }
    if (!tap) tap = {signal, static_cast<unsigned>(std::abs(index - signal->right))};
  }
  if (!tap) fail("{} has no bit {}", pieces.front()->path(), index);
  if (tap->bit >= kValueBits) fail("only a signal's lowest {} bits can be pins", kValueBits);
  return *tap;
}

/// Appends the bits of "name", "name[3]" or "~name[7:0]", the highest first.
void add_bits(std::string_view text, std::span<const Signal> signals, const std::string& scope,
              std::vector<std::optional<Tap>>& bits) {
  const bool inverted = text.starts_with('~') || text.starts_with('!');
  std::string name(text.substr(inverted ? 1 : 0));
  std::vector<const Signal*> pieces = look_up(signals, name, scope);
  int left = 0;
  int right = 0;
  if (!pieces.empty()) {
    if (pieces[0]->width == 0) fail("{} is no logic signal", pieces[0]->path());
    left = pieces[0]->left;
    right = pieces[0]->right;
    for (const Signal* piece : pieces) {
      if (piece->left > left && left >= right) left = piece->left;
      if (piece->right < right && left >= right) right = piece->right;
    }
  } else if (const std::size_t open = name.rfind('['); name.ends_with(']') && open != name.npos) {
    const int ends = std::sscanf(name.c_str() + open, "[%9d:%9d]", &left, &right);  // NOLINT
    if (ends == 1) right = left;
    if (ends > 0) pieces = look_up(signals, name.erase(open), scope);
  }
  if (pieces.empty()) refuse_signal(signals, name);
  for (int index = left;; index += left > right ? -1 : 1) {
    Tap tap = tap_at(pieces, index);
    tap.inverted = inverted;
    bits.emplace_back(tap);
    if (index == right) break;
  }
}

Override target_of(std::string_view name, const Wiring& blank) {
  std::vector<std::string> pins;
  for (const Connection& connection : blank.connections) pins.push_back(connection.pin);
  const auto index_of = [&](std::string_view pin) -> std::size_t {
    return std::ranges::find(pins, pin) - pins.begin();
  };
  if (index_of(name) < pins.size()) return {index_of(name)};

  const std::optional<Meaning> meaning = Vocabulary(*blank.family).read(name);
  if (meaning && meaning->prefix.empty() && meaning->side == Side::none) {
    const Spelling& spelling = *meaning->spelling;
    const std::size_t index = index_of(spelling.lane < 0 ? spelling.pin : blank.family->bus_name);
    const int lane = meaning->number.value_or(spelling.lane);
    if (lane < std::ssize(blank.connections[index].bits)) {
      return {index, static_cast<unsigned>(std::max(lane, 0)), lane < 0};
    }
  }
  std::erase(pins, "");
  fail("{} has no pin {}; its pins are {}", blank.family->title, quoted(name), join(pins));
}

}  // namespace

std::string some_of(std::vector<std::string> items, std::string_view separator) {
  constexpr std::size_t kMost = 24;
  if (items.size() <= kMost) return join(items, separator);
  const std::size_t more = items.size() - kMost;
  items.resize(kMost);
  return format("{} and {} more", join(items, separator), more);
}

std::string resolve_scope(std::span<const Signal> signals, const std::string& text) {
  std::string wanted = text;
  std::ranges::replace(wanted, '/', '.');
  if (wanted.starts_with('.')) wanted.erase(0, 1);
  std::set<std::string> scopes;
  for (const Signal& signal : signals) {
    std::string scope = signal.scope;
    while (scopes.insert(scope).second && scope.find('.') != std::string::npos) {
      scope.erase(scope.rfind('.'));
    }
  }
  if (scopes.contains(text)) return text;
  if (scopes.contains(wanted)) return wanted;
  std::vector<std::string> found;
  for (const std::string& scope : scopes) {
    if (ends_with_path(scope, wanted)) found.push_back(scope);
  }
  if (found.empty()) {
    fail("--scope: the wave has no scope {}; did you mean {}?", quoted(text),
         quoted(nearest(text, {scopes.begin(), scopes.end()})));
  }
  if (found.size() > 1) fail("--scope: {} could be {}", quoted(text), some_of(found, " or "));
  return found.front();
}

Override parse_override(const std::string& text, const Wiring& blank,
                        std::span<const Signal> signals, const std::string& scope) try {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) fail("write PIN=SIGNAL");
  Override result = target_of(trim(std::string_view(text).substr(0, equals)), blank);
  for (const std::string_view piece : split(std::string_view(text).substr(equals + 1), ',')) {
    // Logic analysers name their channels 0, 1 and so on.
    const bool constant =
        (piece == "0" || piece == "1") && look_up(signals, std::string(piece), scope).empty();
    if (piece == "none") {
      result.bits.emplace_back();
    } else if (constant || piece == "low" || piece == "high") {
      result.bits.emplace_back(Tap{.inverted = piece == "1" || piece == "high"});
    } else {
      add_bits(piece, signals, scope, result.bits);
    }
  }
  if (result.bits.empty()) fail("write PIN=SIGNAL");
  std::ranges::reverse(result.bits);
  const Connection& connection = blank.connections[result.connection];
  const std::size_t room = result.whole ? connection.bits.size() : 1;
  if (result.bits.size() > room) {
    fail("the signal has {} bits and the pin {}; select some, as in NAME[{}]", result.bits.size(),
         room, room == 1 ? "0" : format("{}:0", room - 1));
  }
  if (connection.role == Role::enable && result.bits.size() == 1) {
    result.bits.resize(room, result.bits.front());
  }
  return result;
} catch (const Error& error) {
  fail("--pin {}: {}", quoted(text), error.what());
}

}  // namespace veriflash::replay
