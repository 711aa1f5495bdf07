// The VPI module for Icarus Verilog, behind the system tasks that vf_vpi.svh calls.

#include <vpi_user.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "core/text.hpp"
#include "hdl/back_door.hpp"
#include "hdl/host.hpp"

namespace veriflash::hdl {
namespace {

using Callback = PLI_INT32 (*)(p_cb_data);

Ticks ticks_now() {
  s_vpi_time time{vpiSimTime};
  vpi_get_time(nullptr, &time);
  return Ticks{time.high} << 32 | time.low;
}

void call_after(int reason, Ticks delay, Callback callback, void* data) {
  s_vpi_time time{vpiSimTime, static_cast<PLI_UINT32>(delay >> 32), static_cast<PLI_UINT32>(delay)};
  s_cb_data request{reason, callback, nullptr, &time, nullptr, 0, static_cast<char*>(data)};
  vpi_free_object(vpi_register_cb(&request));
}

std::vector<vpiHandle> arguments_of(vpiHandle call) {
  std::vector<vpiHandle> arguments;
  vpiHandle iterator = vpi_iterate(vpiArgument, call);
  while (vpiHandle argument = vpi_scan(iterator)) arguments.push_back(argument);
  return arguments;
}

std::string text_of(vpiHandle handle) {
  s_vpi_value value{vpiStringVal};
  vpi_get_value(handle, &value);
  return value.value.str;
}

/// Four-state bits in VPI's coding: where `b` is set, `a` tells X (1) from Z (0).
struct Bits {
  std::uint64_t a = 0;
  std::uint64_t b = 0;

  bool operator==(const Bits&) const = default;
};

Bits bits_of(const s_vpi_vecval* words, int width) {
  const auto word = [](PLI_INT32 w) { return std::uint64_t{static_cast<PLI_UINT32>(w)}; };
  Bits bits{word(words[0].aval), word(words[0].bval)};
  if (width > 32) bits = {bits.a | word(words[1].aval) << 32, bits.b | word(words[1].bval) << 32};
  const std::uint64_t mask = width < 64 ? (std::uint64_t{1} << width) - 1 : ~std::uint64_t{0};
  return {bits.a & mask, bits.b & mask};
}

Bits bits_of(vpiHandle handle) {
  s_vpi_value value{vpiVectorVal};
  vpi_get_value(handle, &value);
  return bits_of(value.value.vector, vpi_get(vpiSize, handle));
}

void put(vpiHandle handle, Bits bits) {
  std::array<s_vpi_vecval, 2> words{
      {{static_cast<PLI_INT32>(bits.a), static_cast<PLI_INT32>(bits.b)},
       {static_cast<PLI_INT32>(bits.a >> 32), static_cast<PLI_INT32>(bits.b >> 32)}}};
  s_vpi_value value{vpiVectorVal};
  value.value.vector = words.data();
  vpi_put_value(handle, &value, nullptr, vpiNoDelay);
}

void put(vpiHandle handle, std::string text) {
  s_vpi_value value{vpiStringVal};
  value.value.str = text.data();
  vpi_put_value(handle, &value, nullptr, vpiNoDelay);
}

/// Ties one shell's signals to its chip.
class Binding {
 public:
  /// The arguments of $vf_open, from the first signal on.
  enum Signal {
    kAddressPins,
    kControl,
    kBus,
    kHostEnable,
    kDrive,
    kEnable,
    kReady,
    kCommand,
    kAddress,
    kState,
    kBusy,
    kRule,
    kFindings,
    kTime,
    kSince,
    kErrorCount,
    kSignals
  };

  Binding(Slot& slot, const ShellSpec& spec, const vpiHandle* signals)
      : slot_(slot), split_(spec.split), lanes_((1U << spec.bus_bits) - 1), drive_{0, lanes_} {
    std::copy_n(signals, kSignals, signals_.begin());
    for (const Signal signal : {kAddressPins, kControl, kBus, kHostEnable}) watch(signal);
    slot.allow_timers(1);
    schedule();
  }

  Slot& slot() const { return slot_; }

 private:
  struct Input {
    Binding* binding = nullptr;
    int width = 0;
    Bits bits;
  };

  void watch(Signal signal) {
    inputs_[signal] = {this, vpi_get(vpiSize, signals_[signal]), bits_of(signals_[signal])};
    s_vpi_time time{vpiSuppressTime};
    s_vpi_value value{vpiVectorVal};
    s_cb_data request{cbValueChange,
                      on_change,
                      signals_[signal],
                      &time,
                      &value,
                      0,
                      reinterpret_cast<char*>(&inputs_[signal])};
    vpi_register_cb(&request);
  }

  static PLI_INT32 on_change(p_cb_data data) {
    Input& input = *reinterpret_cast<Input*>(data->user_data);
    input.bits = bits_of(data->value->value.vector, input.width);
    Binding& binding = *input.binding;
    // An inout shell also sees its own output change, which is no news.
    if (&input != &binding.inputs_[kBus] || !binding.same_bus_as_last_step()) binding.schedule();
    return 0;
  }

  /// Steps once the instant's other events are over, so that one call takes all its changes.
  void schedule() {
    if (std::exchange(scheduled_, true)) return;
    call_after(
        cbReadWriteSynch, 0,
        [](p_cb_data data) {
          auto& binding = *reinterpret_cast<Binding*>(data->user_data);
          binding.scheduled_ = false;
          binding.pins_ = binding.pins();
          guarded([&] { binding.step(); });
          return 0;
        },
        this);
  }

  Pins pins() const {
    const Bits bus = inputs_[kBus].bits;
    std::uint64_t driven = inputs_[kHostEnable].bits.a & ~inputs_[kHostEnable].bits.b;
    if (!split_) {
      // The host is on a lane that is not as this chip alone would leave it.
      driven = (bus.a ^ drive_.a) | (bus.b ^ drive_.b);
    }
    const Input& control = inputs_[kControl];
    const Bits address = inputs_[kAddressPins].bits;
    return {address.a << control.width | control.bits.a,
            address.b << control.width | control.bits.b, static_cast<std::uint16_t>(bus.a & driven),
            static_cast<std::uint16_t>(driven), static_cast<std::uint16_t>(bus.b & driven)};
  }

  bool same_bus_as_last_step() const {
    const Pins now = pins();
    return now.bus == pins_.bus && now.bus_driven == pins_.bus_driven &&
           now.bus_unknown == pins_.bus_unknown;
  }

  void step() {
    Slot& slot = slot_;
    const Ticks now = ticks_now();
    if (now != 0) join_design(slot);
    if (slot.checks_bench()) slot.check_bench(now, pins_);
    slot.step(now, pins_);
    show(slot.answer().outputs());
    if (slot.has_news()) {
      put(signals_[kErrorCount], Bits{static_cast<std::uint64_t>(slot.take_error_count())});
      if (slot.take_debug_change()) show_debug(slot);
      if (slot.take_stop()) vpi_control(vpiFinish, 0);
    }
    slot.end_timers(now);
    if (const Ticks delay = slot.start_timer(now)) {
      call_after(
          cbAfterDelay, delay,
          [](p_cb_data data) {
            guarded([&] { reinterpret_cast<Binding*>(data->user_data)->step(); });
            return 0;
          },
          this);
    }
  }

  void show(const Outputs& out) {
    const std::uint64_t floating = lanes_ & ~out.driven;
    // The split shell's data output is X, not Z, where it is not enabled.
    const Bits drive{out.bus | out.invalid | (split_ ? floating : 0), out.invalid | floating};
    if (std::exchange(drive_, drive) != drive) {
      // The inout shell has a weaker driver for its X.
      put(signals_[kDrive], split_ ? drive : Bits{drive.a & ~drive.b, drive.b});
      // A host that drives what the chip drove before keeps the bus from changing.
      if (!split_ && !same_bus_as_last_step()) schedule();
    }
    if (std::exchange(driven_, out.driven) != out.driven) {
      put(signals_[kEnable], Bits{out.driven});
      if (!split_) schedule();  // What the bus shows of the host has changed, even if it has not.
    }
    if (std::exchange(ready_, out.ready) != out.ready) put(signals_[kReady], Bits{out.ready});
  }

  void show_debug(const Slot& slot) const {
    put(signals_[kCommand], Bits{slot.debug().command});
    put(signals_[kAddress], Bits{slot.debug().address});
    put(signals_[kState], Bits{slot.debug().state});
    put(signals_[kBusy], Bits{slot.debug().busy});
    put(signals_[kFindings], Bits{slot.instance().breaches()});
    put(signals_[kTime], Bits{static_cast<std::uint64_t>(slot.instance().last_time().ps())});
    put(signals_[kSince], Bits{static_cast<std::uint64_t>(slot.instance().last_since().ps())});
    put(signals_[kRule], std::string(slot.instance().last_rule()));
  }

  Slot& slot_;
  bool split_;
  std::uint64_t lanes_;
  std::array<vpiHandle, kSignals> signals_{};
  std::array<Input, kHostEnable + 1> inputs_;
  Pins pins_{0, ~std::uint64_t{0}};
  Bits drive_;
  std::uint16_t driven_ = 0;
  bool ready_ = true;
  bool scheduled_ = false;
};

std::deque<Binding> bindings;
std::vector<std::string> plusargs;
bool design_dumps = false;

/// $vf_open(FAMILY, SPLIT, PART, IMAGE, OPTIONS, signals...) gives the shell's number, from 1 on.
PLI_INT32 vf_open(PLI_BYTE8* /*unused*/) {
  constexpr std::size_t kFirstSignal = 5;
  vpiHandle call = vpi_handle(vpiSysTfCall, nullptr);
  const std::vector<vpiHandle> args = arguments_of(call);
  vpiHandle bus = args.at(kFirstSignal + Binding::kBus);
  ShellSpec spec;
  spec.instance = vpi_get_str(vpiFullName, vpi_handle(vpiScope, bus));
  spec.family = text_of(args[0]);
  spec.bus_bits = vpi_get(vpiSize, bus);
  spec.split = bits_of(args[1]).a != 0;
  spec.part = text_of(args[2]);
  spec.image = text_of(args[3]);
  spec.options = text_of(args[4]);
  spec.precision = vpi_get(vpiTimePrecision, nullptr);
  spec.tracing = design_dumps;
  spec.plusargs = plusargs;
  spec.nets = Nets::strengths;
  guarded([&] { bindings.emplace_back(open_shell(spec), spec, &args[kFirstSignal]); });
  put(call, Bits{bindings.size()});
  return 0;
}

/// $vf_back_door(id, verb, text, options, number, value, result, result_text)
PLI_INT32 vf_back_door(PLI_BYTE8* /*unused*/) {
  const std::vector<vpiHandle> args = arguments_of(vpi_handle(vpiSysTfCall, nullptr));
  const BackDoorAnswer answer = guarded([&] {
    const std::uint64_t number = bits_of(args.at(0)).a;
    if (number == 0) fail("{}(): the shell is not open yet", text_of(args.at(1)));
    return back_door(bindings.at(number - 1).slot(), ticks_now(), text_of(args.at(1)),
                     text_of(args.at(2)), text_of(args.at(3)), bits_of(args.at(4)).a,
                     static_cast<int>(bits_of(args.at(5)).a));
  });
  put(args.at(6), Bits{answer.number});
  put(args.at(7), answer.text);
  return 0;
}

/// $vf_sample(id)
PLI_INT32 vf_sample(PLI_BYTE8* /*unused*/) {
  const std::uint64_t number = bits_of(arguments_of(vpi_handle(vpiSysTfCall, nullptr)).at(0)).a;
  guarded([&] {
    if (number == 0) fail("sample(): the shell is not open yet");
    bindings.at(number - 1).slot().sample(ticks_now());
  });
  return 0;
}

/// VPI cannot tell whether a wave will be dumped, but the compiled design names the task.
bool calls_dumpvars(const char* compiled_design) {
  std::FILE* file = std::fopen(compiled_design, "r");
  if (!file) return true;
  std::array<char, 4096> line{};
  bool found = false;
  while (!found && std::fgets(line.data(), line.size(), file)) {
    found = std::strstr(line.data(), "\"$dumpvars\"") != nullptr;
  }
  std::fclose(file);
  return found;
}

PLI_INT32 read_command_line(p_cb_data /*unused*/) {
  s_vpi_vlog_info info{};
  vpi_get_vlog_info(&info);
  design_dumps = calls_dumpvars(info.argv[0]);
  for (int i = 1; i < info.argc; ++i) {
    if (std::string_view(info.argv[i]).starts_with("+veriflash+")) {
      plusargs.emplace_back(info.argv[i] + 1);
    }
  }
  return 0;
}

PLI_INT32 close_shells(p_cb_data /*unused*/) {
  for (const Binding& binding : bindings)
    guarded([&] { close_shell(binding.slot(), ticks_now()); });
  return 0;
}

void register_tasks() {
  s_vpi_systf_data open{vpiSysFunc, vpiIntFunc, "$vf_open", vf_open};
  s_vpi_systf_data door{vpiSysTask, 0, "$vf_back_door", vf_back_door};
  s_vpi_systf_data sample{vpiSysTask, 0, "$vf_sample", vf_sample};
  vpi_register_systf(&open);
  vpi_register_systf(&sample);
  vpi_register_systf(&door);
  s_cb_data start{cbEndOfCompile, read_command_line};
  s_cb_data end{cbEndOfSimulation, close_shells};
  vpi_register_cb(&start);
  vpi_register_cb(&end);
}

}  // namespace
}  // namespace veriflash::hdl

extern "C" {
void (*vlog_startup_routines[])() = {veriflash::hdl::register_tasks, nullptr};
}
