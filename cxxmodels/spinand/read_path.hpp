// What the chip puts out: pages through the cache (section 8-3), the status, features and the ID.
#pragma once

#include "spinand/ecc_status.hpp"
#include "spinand/write_path.hpp"

namespace veriflash::spinand {

class ReadPath {
 public:
  ReadPath(const Part& part, Checker& checker, const Registers& registers, Cells& cells,
           PageCache& cache, Engine& engine, const WritePath& write_path)
      : part_(part),
        checker_(checker),
        registers_(registers),
        cells_(cells),
        cache_(cache),
        engine_(engine),
        write_path_(write_path) {}

  void power_on(bool history_unknown);
  void reset();
  /// Reads page 0 into the cache, if that is still to be done after power-on.
  void read_power_on_page();
  std::uint32_t cached_row() const { return cached_.row; }

  /// A command is accepted.
  void begin(Action action);
  void set_column(std::uint32_t column) { column_ = column; }
  OutputByte next_byte(const Transfer& transfer) const;
  void cache_byte_read(const Transfer& transfer, Time now);
  /// Whether the chip needs tRST now. `lost`: the frame has had a finding that ended it.
  bool end_continuous_read(const Transfer& transfer, Time now, bool lost);

  void start_page_read(const Transfer& transfer, Time now);
  /// False, after a finding, if the command is ignored.
  bool start_cache_read(const Transfer& transfer, Time now);
  /// The next cache read must begin with 13h again.
  void end_cache_read() { fetched_.reset(); }
  /// Gives the outcome for the log.
  std::string_view finish(const Job& job, Time now);

 private:
  std::uint8_t status() const;
  std::uint32_t readable_bytes() const;
  PageReport fetch(Place place);
  void deliver(const PageReport& report, Time now);
  void report_missing_page(Place place, Time now);

  const Part& part_;
  Checker& checker_;
  const Registers& registers_;
  Cells& cells_;
  PageCache& cache_;
  Engine& engine_;
  const WritePath& write_path_;  ///< For its bits of the status.

  EccStatus ecc_status_;
  std::vector<std::uint8_t> answer_;  ///< To 9Fh, 7Ch, A5h or A9h.
  std::uint32_t column_ = 0;
  bool reported_ = false;  ///< The data of this frame has had a finding.
  bool power_on_read_due_ = false;
  Place cached_;                        ///< The page that was last read into the cache.
  std::optional<Place> fetched_;        ///< The page that the next 30h, 31h or 3Fh delivers.
  std::optional<PageReport> streamed_;  ///< A continuous read's next page, until the host reads it.
};

}  // namespace veriflash::spinand
