// Keeps what the HTML report draws: the pins around each finding, and the timeline.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/family.hpp"
#include "report/timeline.hpp"

namespace veriflash {

/// The pins from `at` until the next sample.
struct Sample {
  Time at;
  Pins pins;
  Outputs outputs;
  std::optional<std::uint8_t> command;  ///< The last opcode.
  bool kept = true;                     ///< If false, nothing is known until the next sample.
};

/// The surroundings of one finding.
struct Excerpt {
  std::string rule;
  Time time;
  std::vector<Sample> samples;          ///< In time order; the last one is never `kept`.
  std::vector<Operation> operations;    ///< The last few that ended before it.
  std::optional<SampledWindow> window;  ///< For a finding of read capture.
};

struct Recording {
  const Family* family = nullptr;
  unsigned bus_bits = 0;
  /// In a replayed wave the model does not know what the real chip held.
  bool chip_data_known = true;
  std::vector<Excerpt> excerpts;  ///< In the order of the findings.
  Timeline timeline;
};

/// Its memory is bounded, since a rule has at most ten findings and its worst.
class Recorder : public Observer {
 public:
  /// Watches `model` from now on.
  Recorder(const Family& family, Model& model);

  void on_instant(Time at, const Pins& pins, const Outputs& outputs) override;
  void on_operation(const Operation& operation) override;
  void on_finding(const Finding& finding) override;
  void on_worst(const Finding& finding) override;

  /// All that has been seen so far.
  Recording recording() const;

 private:
  struct Edge {
    Sample before;
    Sample after;
    Time until;  ///< When the sample after that came.
  };
  /// An excerpt that still waits for the samples after its finding.
  struct Open {
    std::size_t excerpt;
    std::size_t wanted;
  };

  void add(const Sample& sample);
  void note_command();
  void keep_excerpt(std::size_t place, const Finding& finding);
  std::vector<Sample> samples_around(Time earlier, Time later) const;

  Model& model_;
  Recording recording_;
  std::deque<Sample> recent_;
  /// Each pin's last change, since a long gap may have begun before all of `recent_`.
  std::vector<std::optional<Edge>> last_edges_;
  std::deque<Operation> last_operations_;
  std::vector<Open> open_;
  std::map<std::string, std::size_t> worst_excerpts_;  ///< By rule, the place of `on_worst`'s.
  std::optional<std::uint8_t> command_;
  bool command_due_ = false;
};

}  // namespace veriflash
