// Built with --savable. Its arguments are steps: run, save, restore, final, and new for a new
// design.
#include <verilated_save.h>

#include <string>

#include "synced_bench.hpp"

int main(int argc, char** argv) {
  auto bench = std::make_unique<Bench>();
  for (int i = 1; i < argc; ++i) {
    const std::string step = argv[i];
    if (step == "run") {
      bench->run(Bench::kWholeRun / 4);
    } else if (step == "save") {
      VerilatedSave file;
      file.open("checkpoint");
      file << bench->context.get() << *bench->top;
    } else if (step == "restore") {
      VerilatedRestore file;
      file.open("checkpoint");
      file >> bench->context.get() >> *bench->top;
    } else if (step == "final") {
      bench->top->final();
    } else if (step == "new") {
      bench.reset();
      bench = std::make_unique<Bench>();
    }
  }
  bench->print();
  bench->top->final();
}
