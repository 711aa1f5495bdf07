// The horizontal axis of a finding's diagram. It is linear, but for stretches that it shortens, so
// that a 5 ns hold time and a 1 ms power-up time can both be seen with the edges around them.
#pragma once

#include <vector>

#include "report/recorder.hpp"

namespace veriflash {

class TimeAxis {
 public:
  /// A time in which no pin changes.
  struct Stretch {
    Time from;
    Time to;
    const Sample* sample = nullptr;  ///< Null where the pins were not kept, or are left out.
    bool shortened = false;
    double width = 0;
    double x = 0;
  };

  /// Shows every one of `marks`, and as much around them as fits into `width` pixels. The usual
  /// time between two changes of the host's pins gets about `step` pixels.
  TimeAxis(const std::vector<Sample>& samples, std::vector<Time> marks, double width, double step);

  const std::vector<Stretch>& stretches() const { return stretches_; }
  /// For a mark, or the time of a sample.
  double x_of(Time time) const;
  double width() const {
    return stretches_.empty() ? 0 : stretches_.back().x + stretches_.back().width;
  }
  double pixels_per_ps() const { return scale_; }

 private:
  std::vector<Stretch> cut(const std::vector<Sample>& samples, const std::vector<Time>& marks,
                           bool marks_to_scale) const;
  Stretch clipped(Stretch stretch, double width, bool keep_end) const;

  double scale_ = 0;
  std::vector<Stretch> stretches_;
};

}  // namespace veriflash
