// Reading and writing whole files, with errors that name the file and the cause.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace veriflash {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// Opens a regular file. A folder, pipe or device is refused, so that nothing blocks.
File open_to_read(const std::string& path);
std::uint64_t size_of(std::FILE* file);

/// Refuses a file of more than `limit` bytes without reading it.
std::string read_file(const std::string& path, std::uint64_t limit);
/// A file's first `size` bytes, or all of a shorter one.
std::string read_head(const std::string& path, std::size_t size);

/// Refuses now, and without touching it, a path that could not be written at the end of the run.
void require_writable(const std::string& path);

/// Replaces a file in one step: until `commit()` succeeds, the old content stays.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

 private:
  std::string path_;
  std::string target_;     ///< `path_` with links followed.
  std::string temporary_;  ///< Empty for a device or pipe, which is written in place.
  File file_;
};

void write_file(const std::string& path, std::string_view bytes);

/// Absolute and without links, so that all spellings of a path are equal. The file need not exist;
/// if its folder does not either, the path stays as it is.
std::string real_path(const std::string& path);
/// ".json" for "out/Report.JSON".
std::string extension_of(std::string_view path);

}  // namespace veriflash
