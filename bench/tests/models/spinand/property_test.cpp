// No pin sequence crashes the model, and how a simulator hands one over changes nothing.
#include "support/property/property.hpp"

#include "core/random.hpp"
#include "core/text.hpp"
#include "host.hpp"

namespace veriflash::test::spi {
namespace {

struct Change {
  Time at;
  Pins pins;
};

/// Writes frames that mostly make sense, and now and then disturbs a pin.
class ScriptWriter {
 public:
  ScriptWriter(std::uint64_t seed, double noise) : random_(seed, "script"), noise_(noise) {}

  std::vector<Change> write(std::uint64_t frames) {
    frame({0x1F, 0xA0, 0x00}, 0);
    while (frames-- > 0) {
      if (random_.chance(0.4)) frame({0x06}, 0);
      random_frame();
      now_ += pick<Time>({0_ps, 30_ns, 7_us, 90_us, 4_ms, 4_ms});
      if (random_.chance(0.04)) power_cut();
    }
    return script_;
  }

 private:
  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[random_.below(choices.size())];
  }

  void random_frame() {
    const int row = pick({0, 1, 2, 0x1F, 0x20, 0x40, 0xFFFF});
    const int column = pick({0, 0x1FF, 0x7FE, 0x83E, 0xFFF});
    const int any = static_cast<int>(random_.below(256));
    switch (random_.below(7)) {
      case 0:
        return frame({pick({0x13, 0x13, 0x30, 0x10, 0x10, 0xD8}), 0, row >> 8, row & 0xFF}, 0);
      case 1:
        return frame({pick({0x02, 0x84, 0x32, 0x34}), column >> 8, column & 0xFF, any, any}, 0);
      case 2:
        return frame({pick({0x03, 0x0B, 0x3B, 0x6B, 0xBB, 0xEB}), column >> 8, column & 0xFF}, 40);
      case 3:
        return frame({0x1F, pick({0x10, 0x60, 0xA0, 0xB0, 0xB0, 0xB0, 0xE0, any}), any}, 0);
      case 4:
        return frame({pick({0x0F, 0x05, 0x9F, 0x7C, 0xA5, 0xA9}), 0xC0}, 20);
      case 5:
        return frame({0xA1, 0, any & 1, any, any}, 0);
      default:
        return frame({pick({0x31, 0x3F, 0x04, 0xFF, any})}, 0);
    }
  }

  void frame(const Data& bytes, int more_clocks) {
    pins_ = spinand::idle();
    emit(40_ns);
    pins_.set(cs_n, 0);
    emit(40_ns);
    for (int clock = 0; clock < std::ssize(bytes) * 8 + more_clocks; ++clock) {
      const bool sending = clock / 8 < std::ssize(bytes);
      pins_.set(sclk, 0).drive(sending ? (bytes[clock / 8] >> (7 - clock % 8) & 1) | 0xC : 0,
                               sending ? 0xD : 0);
      emit(5_ns);
      pins_.set(sclk, 1);
      emit(5_ns);
    }
    pins_.set(cs_n, 1);
    emit(5_ns);
  }

  void power_cut() {
    pins_.set(vcc, 0);
    emit(10_ns);
  }

  void emit(Time delay) {
    while (random_.chance(noise_)) {
      Pins pins = pins_;
      const std::uint64_t bits = random_.next();
      pins.level ^= bits & (random_.chance(0.1) ? 7 : 6);
      if (random_.chance(0.2)) pins.unknown = bits >> 4 & 7;
      pins.drive(bits >> 8 & 15, bits >> 12 & 15);
      if (random_.chance(0.2)) pins.bus_unknown = bits >> 16 & 15;
      if (random_.chance(0.5)) pins = Pins(pins_).drive(pins_.bus & 7, pins_.bus_driven | kHold);
      now_ += Time::from_ps(static_cast<std::int64_t>(random_.between(1, 20000)));
      script_.push_back({now_, pins});
    }
    now_ += delay;
    script_.push_back({now_, pins_});
  }

  Random random_;
  double noise_;
  Time now_;
  Pins pins_;
  std::vector<Change> script_;
};

std::uint64_t packed(const Outputs& out) { return out.bus | out.driven << 4 | out.invalid << 8; }

std::string outcome(Probe& chip) {
  std::string text = chip.text();
  for (const TimingRow& row : chip.chip().instance().report().timing) {
    text += format("{} {} {}\n", row.rule, row.count, in_ns(row.worst.value_or(Time())));
  }
  for (const Operation& operation : chip.operations()) {
    text += format("{} {} {}\n", in_ns(operation.end), operation.name, operation.outcome);
  }
  return text;
}

}  // namespace

TEST_CASE("splitting instants and skipping deadlines changes nothing, for any pins", "[property]") {
  check_property(400, [] {
    const std::uint64_t seed = draw(0, 1'000'000);
    const auto options = draw_one_of<std::string>(
        {"", "timing=off", "busy=random flip_rate=0.001", "busy_scale=0.001 ecc_parity=visible",
         "board_delay=3ns program_fail_rate=0.5 erase_fail_rate=0.5", "power_up=wait hang=any:3"});
    const double noise = draw_one_of<double>({0, 0.002, 0.02, 0.6});
    Setup setup;
    setup.recorded = draw(0, 4) == 4;

    // `Probe` steps at every deadline, and checks that nothing changes before one.
    // A contention that begins at a deadline is seen only by a caller who steps there.
    Probe thorough(k1Gb, options + " waive=bus-contention", setup);
    Probe hasty(k1Gb, options + " waive=bus-contention", setup);
    Random random(seed, "calls");
    Pins before = spinand::idle();
    for (const Change& change : ScriptWriter(seed, noise).write(draw(1, 25))) {
      thorough.wait_until(change.at).apply(change.pins);
      for (auto calls = random.below(3); calls > 0; --calls) {
        Pins partial = random.chance(0.5) ? before : change.pins;
        partial.level ^= random.below(8);
        hasty.chip().step(change.at, partial);
      }
      const Outputs out = hasty.chip().step(change.at, change.pins);
      if (packed(out) != packed(thorough.outputs())) {
        expect(false, "the outputs differ at " + in_ns(change.at));
      }
      before = change.pins;
    }
    for (Probe* chip : {&thorough, &hasty}) chip->chip().step(thorough.now() + 1_s, before);
    expect(outcome(thorough) == outcome(hasty), "the findings or operations differ");
  });
}

}  // namespace veriflash::test::spi
