// No pin sequence crashes the model, and how a simulator hands one over changes nothing.
#include "support/property/property.hpp"

#include "core/random.hpp"
#include "core/text.hpp"
#include "host.hpp"

namespace veriflash::test::parallel_nor {
namespace {

struct Moment {
  Time at;
  Pins pins;
};

/// Writes commands of Table 3, reads and pauses in any order, and now and then disturbs a pin.
class Scribbler {
 public:
  Scribbler(std::uint64_t seed, double noise) : random_(seed, "script"), noise_(noise) {}

  std::vector<Moment> write(std::uint64_t actions) {
    static const std::vector<Row> kCommands = read_table("nor/commands.tsv");
    while (actions-- > 0) {
      const std::uint32_t place = one_of<std::uint32_t>({0, 1, 0x7F, 0x80, 0x20000, 0x1FFFFFF});
      const std::string name =
          random_.chance(0.5)
              ? kCommands[random_.below(kCommands.size())].at("command")
              : one_of<std::string>({"reset", "exit-set", "suspend", "resume", "program",
                                     "sector-erase", "write-to-buffer", "buffer-abort-reset"});
      const auto data = one_of<std::uint16_t>({0, 0, 1, 0xFFFB, 0xFFFE});
      for (const Write cycle : cycles_of(name, width(), place, data)) strobe(we_n, cycle);
      if (name == "write-to-buffer") {
        for (const std::uint16_t value : {0x1234, 0x29}) strobe(we_n, {place, value});
      }
      while (random_.chance(0.5)) strobe(oe_n, {place, 0});
      now_ += one_of<Time>({0_ps, 0_ps, 9_us, 50_us - 60_ns, 200_us, 1_s, 300_s});
      if (random_.chance(0.15)) flip(one_of<Pin>({byte_n, wp_n, acc_hv, a9_hv}));
      if (random_.chance(0.1)) {
        const Pin pin = one_of<Pin>({reset_n, vcc});
        flip(pin);
        flip(pin);
      }
    }
    return script_;
  }

 private:
  template <typename T>
  T one_of(const std::vector<T>& choices) {
    return choices[random_.below(choices.size())];
  }
  Width width() const { return pins_.low(byte_n) ? Width::byte : Width::word; }

  void flip(Pin pin) {
    pins_.level ^= pin.mask();
    hold(one_of<Time>({1_ps, 100_ns, 30_us}));
  }

  void strobe(Pin pin, Write cycle) {
    const bool byte = width() == Width::byte;
    const std::uint16_t lanes = pin.shift == oe_n.shift ? 0 : byte ? 0xFF : 0xFFFF;
    pins_.set(a, cycle.address >> (byte ? 1 : 0)).set(ce_n, 0);
    pins_.drive((cycle.data & lanes) | (byte ? cycle.address << 15 : 0),
                lanes | (byte ? 0x8000 : 0));
    hold(20_ns);
    pins_.set(pin, 0);
    hold(lanes == 0 ? one_of<Time>({60_ns, 150_ns, 30_us}) : 60_ns);
    pins_.set(pin, 1).set(ce_n, random_.below(2));
    hold(40_ns);
  }

  void hold(Time time) {
    script_.push_back({now_, pins_});
    while (random_.chance(noise_)) {
      Pins pins = pins_;
      pins.level ^= random_.next() & random_.next() & (random_.chance(0.2) ? ~0ULL : 0x1E4E);
      if (random_.chance(0.2)) pins.unknown = 1ULL << random_.below(12);
      if (random_.chance(0.3)) pins.drive(random_.next(), random_.next());
      if (random_.chance(0.1)) pins.bus_unknown = random_.next();
      now_ += one_of<Time>({1_ps, 3_ns, 7_ns, 120_ns});
      script_.push_back({now_, pins});
    }
    now_ += time;
  }

  Random random_;
  double noise_;
  Time now_ = 1_ns;
  Pins pins_ = idle();
  std::vector<Moment> script_;
};

bool same(const Outputs& x, const Outputs& y) {
  return x.bus == y.bus && x.driven == y.driven && x.invalid == y.invalid && x.ready == y.ready;
}

}  // namespace

TEST_CASE("split instants and skipped deadlines change nothing, for any pins", "[property]") {
  check_property(300, [] {
    const std::uint64_t seed = draw(0, 1'000'000);
    const auto options = draw_one_of<std::string>(
        {"", "timing=off", "busy=random flip_rate=0.001 factory_locked=yes", "busy_scale=0.000001",
         "board_delay=3ns program_fail_rate=0.5 bad_blocks=0", "power_up=wait hang=any:3",
         "hang=reset"});
    const double noise = draw_one_of<double>({0, 0.003, 0.05, 0.6});
    Setup setup;
    setup.recorded = draw(0, 4) == 4;

    // `Probe` steps at every deadline, and checks that no output changes before one.
    // Bus contention is seen only at steps, so skipping them does change how clashes are counted.
    Host patient(options + " waive=bus-contention", Width::word, kPart, setup);
    Host hasty(options + " waive=bus-contention", Width::word, kPart, setup);
    const Time start = patient.now();
    Random random(seed, "calls");
    for (const auto& [at, pins] : Scribbler(seed, noise).write(draw(1, 60))) {
      patient.wait_until(start + at).apply(pins);
      while (random.chance(0.5)) {
        Pins halfway = pins;
        halfway.level ^= random.below(1U << 12);
        hasty.chip().step(start + at, halfway);
      }
      if (!same(hasty.chip().step(start + at, pins), patient.outputs())) {
        expect(false, "the outputs differ at " + in_ns(start + at));
      }
    }
    hasty.chip().step(patient.wait(1000_s).now(), patient.pins());
    expect(patient.text() == hasty.text(),
           "the findings differ:\n" + patient.text() + "against\n" + hasty.text());
    expect(patient.log() == hasty.log(), "the operations differ");
  });
}

}  // namespace veriflash::test::parallel_nor
