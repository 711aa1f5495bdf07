#include "ecc/engine.hpp"

#include <Vbch_full.h>
#include <Vbch_small.h>
#include <verilated.h>

#include <stdexcept>
#include <utility>

#include "core/random.hpp"
#include "harness/verilated/line_counts.hpp"

namespace veriflash::test {
namespace {

void insist(bool holds, const char* otherwise) {
  if (!holds) throw std::runtime_error(otherwise);
}

/// Offers the bytes of some transfers, and holds each until it is taken.
class Source {
 public:
  Source(const std::vector<Transfer>& transfers, const Pace& pace)
      : transfers_(transfers), pace_(pace), random_(pace.seed, "source") {}

  /// Decides what is on offer in this clock. Without an offer the data is noise.
  void begin_clock() {
    if (wait_ > 0) --wait_;
    if (!valid && !done() && wait_ == 0) valid = random_.below(100) >= pace_.source_stall_percent;
    const std::uint64_t noise = random_.next();
    data = valid ? transfers_[index_].bytes[column_] : noise;
    ecc = valid ? transfers_[index_].ecc : (noise & 0x100) != 0;
    last = valid ? !ecc && at_end() : (noise & 0x200) != 0;
  }
  void take() {
    valid = false;
    wait_ = pace_.clocks_per_byte;
    const bool ended = at_end();
    column_ = ended ? 0 : column_ + 1;
    index_ += ended;
  }
  bool at_end() const { return column_ + 1 == transfers_[index_].bytes.size(); }
  bool done() const { return index_ == transfers_.size(); }

  bool valid = false;
  bool ecc = false;
  bool last = false;
  std::uint8_t data = 0;

 private:
  const std::vector<Transfer>& transfers_;
  Pace pace_;
  Random random_;
  std::size_t index_ = 0;
  std::size_t column_ = 0;
  unsigned wait_ = 0;
};

class Sink {
 public:
  explicit Sink(const Pace& pace) : pace_(pace), random_(pace.seed, "sink") {}

  bool begin_clock() {
    insist(++idle_clocks_ < 10'000 + pace_.sink_asleep_clocks, "the engine hangs");
    return ++outcome.clocks > pace_.sink_asleep_clocks &&
           random_.below(100) >= pace_.sink_stall_percent;
  }
  void sample(bool valid, bool ready, std::uint8_t data, bool last) {
    insist(!waiting_ || (valid && data == offered_), "the engine took back a byte");
    waiting_ = valid && !ready;
    offered_ = data;
    if (!valid || !ready) return;
    note_progress();
    current_.push_back(data);
    if (last) outcome.transfers.push_back(std::exchange(current_, {}));
  }

  /// A byte that goes in is progress too: a slow source can take longer than the solver.
  void note_progress() { idle_clocks_ = 0; }

  Outcome outcome;

 private:
  Pace pace_;
  Random random_;
  Bytes current_;
  unsigned idle_clocks_ = 0;
  bool waiting_ = false;
  std::uint8_t offered_ = 0;
};

VerilatedContext* with_random_start(VerilatedContext& context) {
  static int seed = 0;
  context.threads(1);
  context.randReset(2);
  context.randSeed(++seed);
  return &context;
}

template <typename Top>
class VerilatedEngine final : public Engine {
 public:
  VerilatedEngine() {
    top_.rst_ni = top_.clear_i = top_.wr_valid_i = top_.rd_valid_i = 0;
    top_.wr_ecc_i = top_.rd_ecc_i = top_.rd_last_i = top_.wr_ready_i = top_.rd_ready_i = 0;
    top_.steps_i = top_.spare_bytes_i = top_.t8_i = 0;
    tick();
    top_.rst_ni = 1;
  }
  ~VerilatedEngine() override {
    top_.final();
    bench::write_line_counts(context_);
  }

  bool configure(const Layout& layout) override {
    top_.steps_i = layout.steps();
    top_.spare_bytes_i = layout.spare_bytes;
    top_.t8_i = layout.t == 8;
    for (int n = 0; n < 3; ++n) tick();
    return top_.config_ok_o;
  }

  Outcome write(const std::vector<Transfer>& transfers, const Pace& pace) override {
    Source source(transfers, pace);
    Sink sink(pace);
    while (!source.done()) {
      source.begin_clock();
      top_.wr_valid_i = source.valid;
      top_.wr_ecc_i = source.ecc;
      top_.wr_data_i = source.data;
      top_.wr_ready_i = sink.begin_clock();
      settle();
      sink.sample(top_.wr_valid_o, top_.wr_ready_i, top_.wr_data_o, source.at_end());
      hand_over(source, top_.wr_ready_o, sink);
    }
    top_.wr_valid_i = 0;
    return sink.outcome;
  }

  Outcome read(const std::vector<Transfer>& transfers, const Pace& pace) override {
    Source source(transfers, pace);
    Sink sink(pace);
    Outcome& outcome = sink.outcome;
    std::size_t pages_out = 0;
    while (outcome.transfers.size() < transfers.size()) {
      source.begin_clock();
      top_.rd_valid_i = source.valid;
      top_.rd_ecc_i = source.ecc;
      top_.rd_last_i = source.last;
      top_.rd_data_i = source.data;
      top_.rd_ready_i = sink.begin_clock();
      settle();
      if (top_.rd_valid_o && transfers[outcome.transfers.size()].ecc) {
        insist(outcome.results.size() > pages_out, "a page leaves before its result");
        pages_out += top_.rd_ready_i && top_.rd_last_o;
      }
      if (top_.done_o) outcome.results.push_back({top_.corrected_o, top_.worst_o, top_.failed_o});
      sink.sample(top_.rd_valid_o, top_.rd_ready_i, top_.rd_data_o, top_.rd_last_o);
      hand_over(source, top_.rd_ready_o, sink);
    }
    top_.rd_valid_i = 0;
    settle();
    insist(!top_.busy_o && !top_.rd_valid_o, "the engine is busy with nothing inside");
    return outcome;
  }

  void abort_after(const Bytes& bytes, std::size_t clocks) override {
    top_.wr_ecc_i = top_.wr_valid_i = top_.wr_ready_i = 1;
    top_.rd_ecc_i = top_.rd_valid_i = top_.rd_ready_i = 1;
    for (std::size_t clock = 0, column = 0; clock < clocks; ++clock) {
      top_.wr_data_i = top_.rd_data_i = bytes[column % bytes.size()];
      settle();
      column += top_.rd_ready_o;
      rise();
    }
    top_.clear_i = 1;
    tick();
    top_.clear_i = top_.wr_valid_i = top_.rd_valid_i = 0;
  }

 private:
  void settle() {
    top_.clk_i = 0;
    top_.eval();
  }
  void rise() {
    top_.clk_i = 1;
    top_.eval();
  }
  void tick() {
    settle();
    rise();
  }
  void hand_over(Source& source, bool ready, Sink& sink) {
    if (source.valid && !ready) ++sink.outcome.held_back;
    if (source.valid && ready) {
      source.take();
      sink.note_progress();
    }
    rise();
  }

  VerilatedContext context_;
  Top top_{with_random_start(context_)};
};

}  // namespace

std::unique_ptr<Engine> Engine::make(const Layout& layout) {
  std::unique_ptr<Engine> engine;
  if (layout.build == Build::full) {
    engine = std::make_unique<VerilatedEngine<Vbch_full>>();
  } else {
    engine = std::make_unique<VerilatedEngine<Vbch_small>>();
  }
  insist(engine->configure(layout), "the engine refuses the layout");
  return engine;
}

}  // namespace veriflash::test
