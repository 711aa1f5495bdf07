// Makes and drops designs in the way that its first argument names.
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <functional>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "Vtb___024root.h"
#include "synced_bench.hpp"

namespace {

/// The second case runs ten times too fast.
void cases(bool call_final) {
  for (int i = 0; i < 3; ++i) {
    Bench bench;
    if (i == 1) bench.half_period_ps = 500;
    bench.run(i == 1 ? 5 * Bench::kWholeRun : Bench::kWholeRun);
    bench.print();
    if (call_final) bench.top->final();
    std::printf("> found %d\n", static_cast<int>(veriflash::find_chip("flash").count("tWP")));
  }
}

void dropped_while_busy() {
  Bench().run(200);
  Bench bench;
  bench.run();
  bench.print();
}

void in_turns(Bench& a, Bench& b) {
  for (int i = 0; i < 40; ++i) {
    a.run(100);
    b.run(70);
  }
  a.print();
  b.print();
}

void end_both(Bench& a, Bench& b) {
  a.top->final();
  b.top->final();
}

void side_by_side() {
  Bench a;
  Bench b;
  in_turns(a, b);
  veriflash::find_chip("flash#2").write(0, {0x5A});
  std::printf("> %02X %02X\n", veriflash::find_chip("flash#1").read(0, 1)[0],
              veriflash::find_chip("flash#2").read(0, 1)[0]);
  try {
    veriflash::find_chip("flash");
  } catch (const veriflash::Error& error) {
    std::printf("> %s\n", error.what());
  }
  end_both(a, b);
}

void own_plusargs() {
  auto first = std::make_unique<VerilatedContext>();
  auto second = std::make_unique<VerilatedContext>();
  const char* twice[] = {"bench", "+veriflash+busy_scale=2"};
  const char* half[] = {"bench", "+veriflash+busy_scale=0.5"};
  first->commandArgs(2, twice);
  second->commandArgs(2, half);
  Bench a(std::move(first));
  Bench b(std::move(second));
  in_turns(a, b);
  end_both(b, a);
}

void on_threads(const std::function<void(int)>& work) {
  std::vector<std::thread> threads;
  for (int i = 0; i < 4; ++i) threads.emplace_back(work, i);
  for (std::thread& thread : threads) thread.join();
}

void threads() {
  on_threads([](int /*unused*/) {
    for (int i = 0; i < 5; ++i) {
      Bench bench;
      bench.run();
      if (veriflash::find_chip("flash").errors() == 0) bench.print();
      if (i % 2 == 0) bench.top->final();
    }
  });
}

/// The chips are busy, and their pins stand still, when the designs change threads.
void handed_over() {
  Bench benches[4];
  for (Bench& bench : benches) bench.run(200);
  on_threads([&](int i) {
    benches[i].run();
    benches[i].print();
  });
  for (Bench& bench : benches) bench.top->final();
}

void never_synced(int halves) {
  Bench bench;
  bench.syncs = false;
  bench.run(halves);
  std::puts("> loop over");
}

void after_final() {
  Bench bench;
  bench.run(4);
  bench.top->final();
  bench.run();
}

/// The first design runs ten times too fast.
void one_stops() {
  Bench a;
  Bench b;
  a.half_period_ps = 500;
  in_turns(a, b);
  std::printf("> finished %d %d\n", a.context->gotFinish(), b.context->gotFinish());
  end_both(a, b);
}

void asked_after_join() {
  Bench().run();
  std::thread([] {
    Bench bench;
    bench.half_period_ps = 500;
    bench.run();
  }).join();
  std::printf("> found %d\n", static_cast<int>(veriflash::find_chip("flash").count("tWP")));
}

void exit_beside_a_thread() {
  static std::atomic<bool> started{false};
  std::thread([] {
    Bench bench;
    bench.run();
    started = true;
    for (;;) std::this_thread::sleep_for(std::chrono::seconds(1));
  }).detach();
  while (!started) std::this_thread::yield();
  Bench bench;
  bench.run();
  std::exit(0);
}

void own_signal() {
  Bench bench;
  bench.run(21);
  std::printf("> %d clocks\n", static_cast<int>(bench.top->rootp->reset_host__DOT__n));
}

void never_evaluated() { Bench().top->final(); }

void never_destroyed() {
  static Bench* const bench = new Bench;
  bench->half_period_ps = 500;
  bench->run();
}

}  // namespace

int main(int /*argc*/, char** argv) {
  const std::map<std::string, std::function<void()>> ways{
      {"final", [] { cases(true); }},
      {"no-final", [] { cases(false); }},
      {"dropped-while-busy", dropped_while_busy},
      {"side-by-side", side_by_side},
      {"own-plusargs", own_plusargs},
      {"threads", threads},
      {"handed-over", handed_over},
      {"synced-then-not", [] { dropped_while_busy(), never_synced(Bench::kWholeRun); }},
      {"never-synced", [] { never_synced(Bench::kWholeRun); }},
      {"never-synced-briefly", [] { never_synced(4); }},
      {"one-stops", one_stops},
      {"asked-after-join", asked_after_join},
      {"exit-beside-a-thread", exit_beside_a_thread},
      {"own-signal", own_signal},
      {"after-final", after_final},
      {"never-evaluated", never_evaluated},
      {"never-destroyed", never_destroyed}};
  ways.at(argv[1])();
}
