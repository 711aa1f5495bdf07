#include "core/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

#include "core/text.hpp"

namespace veriflash {
namespace {

[[noreturn]] void fail_to(const char* verb, const std::string& path, int error = errno) {
  fail("{}: cannot {}: {}", path, verb, std::strerror(error));
}

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash + 1);
}

std::string read_bytes(const File& file, const std::string& path, std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(std::fread(bytes.data(), 1, size, file.get()));
  if (std::ferror(file.get()) != 0) fail_to("read", path);
  return bytes;
}

}  // namespace

File open_to_read(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) fail_to("read", path);
  if (S_ISDIR(status.st_mode)) fail_to("read", path, EISDIR);
  if (!S_ISREG(status.st_mode)) fail("{}: cannot read: it is not a regular file", path);
  File file(std::fopen(path.c_str(), "rb"));
  if (!file) fail_to("read", path);
  return file;
}

std::uint64_t size_of(std::FILE* file) {
  struct stat status {};
  return ::fstat(::fileno(file), &status) == 0 ? status.st_size : 0;
}

std::string read_file(const std::string& path, std::uint64_t limit) {
  const File file = open_to_read(path);
  const std::uint64_t size = size_of(file.get());
  if (size > limit) fail("{}: the file has {} bytes, the limit is {}", path, size, limit);
  return read_bytes(file, path, size);
}

std::string read_head(const std::string& path, std::size_t size) {
  return read_bytes(open_to_read(path), path, size);
}

void require_writable(const std::string& path) {
  if (path.empty()) fail("cannot write a file with an empty name");
  struct stat status {};
  if (::stat(path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) fail_to("write", path, EISDIR);
    if (::access(path.c_str(), W_OK) != 0) fail_to("write", path);
    if (!S_ISREG(status.st_mode)) return;
  } else if (errno != ENOENT) {
    fail_to("write", path);
  }
  if (::access(folder_of(path).c_str(), W_OK | X_OK) != 0) fail_to("write", path);
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)), target_(real_path(path_)) {
  require_writable(path_);
  struct stat status {};
  const bool exists = ::stat(path_.c_str(), &status) == 0;
  static std::atomic<unsigned> files_begun = 0;  // Two threads may write one path.
  if (!exists || S_ISREG(status.st_mode)) {
    temporary_ = format("{}.{}.{}.tmp", target_, ::getpid(), ++files_begun);
  }
  file_.reset(std::fopen((temporary_.empty() ? path_ : temporary_).c_str(), "wb"));
  if (!file_) fail_to("write", path_);
  if (exists && !temporary_.empty()) ::fchmod(::fileno(file_.get()), status.st_mode & 0777);
}

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
    fail_to("write", path_);
  }
}

void AtomicFile::commit() {
  if (std::fflush(file_.get()) != 0) fail_to("write", path_);
  if (!temporary_.empty() && ::fsync(::fileno(file_.get())) != 0) fail_to("write", path_);
  if (std::fclose(file_.release()) != 0) fail_to("write", path_);
  if (temporary_.empty()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_to("write", path_);
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

std::string real_path(const std::string& path) {
  char real[PATH_MAX];
  if (::realpath(path.c_str(), real) != nullptr) return real;
  if (::realpath(folder_of(path).c_str(), real) == nullptr) return path;
  const std::string folder = real;
  return (folder == "/" ? "" : folder) + '/' + path.substr(path.rfind('/') + 1);
}

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : lower_case(path.substr(dot));
}

}  // namespace veriflash
