#include "rigs/qspi/limits.hpp"

#include <algorithm>

#include "spinand/part.hpp"

namespace veriflash::bench {

LeastTimes qspi_least_times(const PartFile& file, const Options& options, Time sclk_period,
                            std::uint64_t bytes) {
  const spinand::Part part = spinand::read_part(file);
  const auto pages = static_cast<std::int64_t>(bytes / part.geometry.page_bytes);
  const Time transfer = sclk_period * (2 * part.geometry.page_bytes);
  const Time tRD = expected_busy(part.busy.tRD, options);
  const Time tRCBSY = expected_busy(part.busy.tRCBSY, options);

  Time read = std::min((tRD + transfer) * pages, tRD + (tRCBSY + transfer) * pages);
  if (sclk_period >= part.fC_continuous_read) read = tRD + transfer * pages;
  return {(transfer + expected_busy(part.busy.tPROG, options)) * pages, read};
}

}  // namespace veriflash::bench
