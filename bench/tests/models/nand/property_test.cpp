// What must hold for any pin sequence, and for any order of correct operations.
#include <algorithm>
#include <map>

#include "core/random.hpp"
#include "core/text.hpp"
#include "host.hpp"
#include "support/property/property.hpp"

namespace veriflash::test {
namespace {

struct Change {
  Time at;
  Pins pins;
};

/// Mostly plausible operations at random speeds, with damage: lost and odd cycles, X, power cuts.
class Script {
 public:
  Script(std::uint64_t seed, unsigned row_cycles)
      : random_(seed, "script"), row_cycles_(row_cycles) {
    emit(pins_.set(ce_n, 0).set(pt, random_.below(4) == 0));
  }

  void add_operation() {
    static const std::vector<std::string> kShapes = {
        "00 C R 30 w o o", "31 w o",        "3F w o",         "00 C R 31 w o",
        "05 C E0 o",       "00 o",          "80 C R i i 10",  "85 C i 10",
        "80 C R i 15 w",   "80 C R i 11 w", "81 C R i 10",    "60 R D0",
        "60 R D1 w",       "60 R",          "70 o o",         "78 R o",
        "7A R o",          "FF w",          "90 z o",         "EC z w o",
        "ED z w o",        "EE f w o",      "EF f i i i i w", "w"};
    for (const std::string_view step : split(kShapes[random_.below(kShapes.size())], ' ')) {
      if (random_.below(30) == 0) damage();
      if (random_.below(40) != 0) add_step(step);
    }
  }

  std::vector<Change> changes;

 private:
  std::uint32_t pick(std::initializer_list<std::uint32_t> choices) {
    return choices.begin()[random_.below(choices.size())];
  }
  void emit(const Pins& pins) {
    changes.push_back({now_, pins_ = pins});
    now_ += 1_ps * pick({1, 5'000, 12'000, 30'000, 30'000, 110'000});
  }
  void write(Pin enable, bool level, std::uint32_t value) {
    emit(pins_.set(enable, level).set(we_n, 0).drive(value));
    emit(pins_.set(we_n, 1));
    emit(pins_.set(enable, 0).release());
  }
  void address(std::uint32_t value, unsigned cycles) {
    for (unsigned i = 0; i < cycles; ++i) write(ale, true, value >> 8 * i & 0xFF);
  }
  void add_step(std::string_view step) {
    if (step == "C") return address(pick({0, 0, 1055, 2111, 4351, 0xFFFF}), 2);
    if (step == "R")
      return address(pick({0, 2, 64, 66, 0xFFFF, 0x20002, 0x20042, 0xFFFFFF}), row_cycles_);
    if (step == "z") return address(0, 1);
    if (step == "f") return address(pick({0x90, 0x90, 0xA0, 0xB0, 0x89}), 1);
    if (step == "i") return write(ale, false, pick({0, 0, 1, 3, 7, 0x5A5A}));
    if (step == "w") {
      now_ += 1_us * pick({0, 1, 6, 30, 30, 5000});
    } else if (step == "o") {
      emit(pins_.set(re_n, 0));
      emit(pins_.set(re_n, 1));
    } else {
      write(cle, true, std::stoi(std::string(step), nullptr, 16));
    }
  }
  void damage() {
    const Pins before = pins_;
    for (std::uint64_t n = random_.between(1, 6); n > 0; --n) {
      Pins noise = pins_;
      noise.level ^= random_.next() & random_.next() & 0xFE;
      noise.unknown = random_.below(4) == 0 ? random_.next() & random_.next() & 0xFE : 0;
      if (random_.below(20) == 0) noise.level ^= vcc.mask();
      emit(noise.drive(random_.next(), pick({0, 0, 0xFFFF, 0x0F})));
    }
    emit(before);
  }

  Random random_;
  unsigned row_cycles_;
  Time now_;
  Pins pins_ = nand::idle();
};

/// Everything that a run shows. A `ragged` one skips deadlines, and hands each instant over in
/// several calls, some of them wrong.
Names play(const std::string& part, const std::string& options, bool recorded,
           const std::vector<Change>& changes, bool ragged) {
  Probe p(part, options, {.recorded = recorded});
  Random random(1, "ragged");
  Names seen;
  for (const Change& change : changes) {
    Outputs out;
    if (ragged) {
      for (std::uint64_t n = random.below(3); n > 0; --n) {
        Pins wrong = change.pins;
        wrong.level ^= random.next() & 0xFF;
        p.chip().step(change.at, wrong.drive(random.next()));
      }
      out = p.chip().step(change.at, change.pins);
    } else {
      out = p.wait_until(change.at).apply(change.pins).outputs();
    }
    seen.push_back(
        format("{}: {} {} {} {}", in_ns(change.at), out.bus, out.driven, out.invalid, out.ready));
  }
  for (const Operation& op : p.operations()) {
    seen.push_back(format("{} {} {}", op.name, in_ns(op.end), op.outcome));
  }
  for (const std::string_view line : split(p.text(), '\n')) seen.emplace_back(line);
  seen.emplace_back("the end");
  return seen;
}

}  // namespace

TEST_CASE("no pin sequence harms a NAND, and how an instant is handed over changes nothing") {
  check_property(300, [] {
    const std::string part = draw_one_of<std::string>({kLf, kUf, kUf16, kAd});
    const std::string options =
        "busy_scale=0.05 " +
        draw_one_of<std::string>({"", "timing=off", "timing=onfi0", "busy=random", "hang=any:3",
                                  "board_delay=3ns", "program_fail_rate=0.5 flip_rate=0.001"});
    const bool recorded = draw(0, 4) == 4;
    Script script(draw(0, 1'000'000), part == kLf ? 2 : 3);
    for (std::uint64_t n = draw(1, 80); n > 0; --n) script.add_operation();
    const Names plain = play(part, options, recorded, script.changes, false);
    const Names ragged = play(part, options, recorded, script.changes, true);
    const auto [left, right] = std::ranges::mismatch(plain, ragged);
    if (left != plain.end()) expect(false, format("'{}' stays so, but is '{}'", *left, *right));
  });
}

TEST_CASE("correct operations in any order give what a plain array would, and no error") {
  check_property(60, [] {
    const std::string part = draw_one_of<std::string>({kLf, kUf, kUf16, kAd});
    NandHost h(part, format("busy=random seed={}", draw(0, 1000)));
    std::map<std::uint32_t, int> first_word;
    const auto expected = [&](std::uint32_t r) {
      return first_word.try_emplace(r, h.lanes).first->second;
    };
    const auto program = [&](std::uint32_t r, int confirm) {
      const int word = static_cast<int>(draw(0, h.lanes));
      h.start_program(r, {word}, confirm).ready();
      first_word[r] = expected(r) & word;
    };
    for (std::uint64_t n = draw(1, 25); n > 0; --n) {
      const std::uint32_t base = part == kAd ? draw(0, 1) * row(kTopDie) : 0;
      const std::uint32_t r = base + draw(61, 66), run = draw(0, 3);
      switch (draw(0, 3)) {
        case 0:
          for (std::uint32_t i = 0; i <= run; ++i) program(r + i, i < run ? 0x15 : 0x10);
          break;
        case 1:
          if (part != kLf) program(r ^ 64, 0x11);
          program(r, 0x10);
          break;
        case 2:
          h.erase(r / 64);
          std::erase_if(first_word, [r](const auto& entry) { return entry.first / 64 == r / 64; });
          break;
        default:
          h.start_read(r).ready();
          for (std::uint32_t i = 0; i <= run; ++i) {
            if (run > 0) h.command(i < run ? 0x31 : 0x3F).ready();
            expect(h.words(1) == Words{expected(r + i)}, "a page reads as it was programmed");
          }
      }
      expect(h.status() == 0xE0, "the status is E0h");
    }
    expect(h.errors().empty(), h.text());
  });
}

}  // namespace veriflash::test
