#include "fst/archive.hpp"

#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "core/text.hpp"
#include "fst/bytes.hpp"

namespace veriflash::fst {
namespace {

constexpr std::uint64_t kWordBytes = 8;
constexpr std::uint64_t kHeaderBytes = 321;

/// It has no name, so it goes when it is closed.
File temporary_file(const std::string& folder) {
  std::string name = folder + "/veriflash-fst.XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) return nullptr;
  unlink(name.c_str());
  return File(fdopen(descriptor, "w+b"));
}

}  // namespace

// The type of the first block, and the highest byte of its length.
bool begins_like_fst(std::string_view start) {
  const auto type = static_cast<BlockType>(start.front());
  return (type == BlockType::header || type == BlockType::wrapper) &&
         (start.size() < 2 || start[1] == 0);
}

Archive::Archive(std::string path)
    : path_(std::move(path)), file_(open_to_read(path_)), size_(size_of(file_.get())) {
  if (const Block first = block_at(0); first.type == BlockType::wrapper) unwrap(first);
  Block block = block_at(0);
  read_header(block);
  while (block.body.end() < size_) {
    block = block_at(block.body.end());
    note(block);
  }
  if (!names_) refuse(size_, "the file ends before the names of its signals, which FST keeps last");
  if (!widths_) refuse(size_, "the file ends without the widths of its signals");
  if (changes_.size() != promised_changes_) refuse(size_, "a block of changes is missing");
}

std::string Archive::read(Extent extent) const {
  require_sound(extent.at <= size_ && extent.size <= size_ - extent.at);
  std::string bytes(extent.size, '\0');
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got = pread(fileno(file_.get()), &bytes[done], bytes.size() - done,
                              static_cast<off_t>(extent.at + done));
    if (got < 0) fail("{}: cannot read: {}", path_, std::strerror(errno));
    require_sound(got != 0);
    done += got;
  }
  return bytes;
}

Block Archive::block_at(std::uint64_t at) const {
  const char* const cut =
      at == 0 ? "the file ends inside its header" : "the file ends inside a compressed block";
  if (size_ - at <= kWordBytes) refuse(at, cut);
  const std::string head = read({at, 1 + kWordBytes});
  Bytes in(head);
  const auto type = static_cast<BlockType>(in.byte());
  const std::uint64_t length = in.word();
  if (length >= size_ - at) {
    refuse(at, type == BlockType::wrapper ? "the file ends inside a compressed block" : cut);
  }
  if (length < kWordBytes) refuse(at, "the file was never closed by its writer");
  return {type, {at + 1 + kWordBytes, length - kWordBytes}};
}

// Blocks are read in any order, so the file inside is unpacked to disk. Its size comes first.
void Archive::unwrap(const Block& wrapper) {
  const char* variable = std::getenv("TMPDIR");
  const std::string folder = variable != nullptr && *variable != 0 ? variable : "/tmp";
  const auto refuse_folder = [&] {
    fail("{}: cannot unpack it in {}: {}; TMPDIR chooses another folder", path_, folder,
         std::strerror(errno));
  };
  File plain = temporary_file(folder);
  if (!plain) refuse_folder();

  lseek(fileno(file_.get()), static_cast<off_t>(wrapper.body.at + kWordBytes), SEEK_SET);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(gzdopen(dup(fileno(file_.get())), "rb"),
                                                          gzclose);
  if (!packed) fail("{}: cannot read: {}", path_, std::strerror(errno));
  std::string piece(1 << 16, '\0');
  for (int got = 0; (got = gzread(packed.get(), piece.data(), piece.size())) > 0;) {
    if (std::fwrite(piece.data(), got, 1, plain.get()) != 1) refuse_folder();
  }
  if (std::fflush(plain.get()) != 0) refuse_folder();
  int status = Z_OK;
  gzerror(packed.get(), &status);
  if (status != Z_OK || gzdirect(packed.get()) != 0) refuse(0, Damage().what());
  file_ = std::move(plain);
  size_ = size_of(file_.get());
}

void Archive::read_header(const Block& header) {
  if (header.type != BlockType::header || header.body.size != kHeaderBytes) {
    refuse(0, "the header is damaged");
  }
  const std::string body = read(header.body);
  Bytes in(body);
  in.word();  // The first time
  end_time_ = in.word();
  in.take(5 * kWordBytes);  // The byte order of reals, the writer's memory, and counts of names
  promised_changes_ = in.word();
  timescale_ = static_cast<std::int8_t>(in.byte());  // NOLINT(bugprone-signed-char-misuse)
}

void Archive::note(const Block& block) {
  switch (block.type) {
    case BlockType::changes:
    case BlockType::changes_shared:
    case BlockType::changes_shared_compact:
      changes_.push_back(block);
      break;
    case BlockType::names_deflated:
    case BlockType::names_lz4:
    case BlockType::names_lz4_twice:
      names_ = block;
      break;
    case BlockType::widths:
      widths_ = block;
      break;
    case BlockType::pauses:
      pauses_ = block;
      break;
    default:
      break;
  }
}

void Archive::refuse(std::uint64_t at, std::string_view cause) const {
  // A block of changes begins with its first time and its last.
  std::uint64_t ticks = 0;
  if (!changes_.empty() && changes_.back().body.size >= 2 * kWordBytes) {
    ticks = Bytes(read({changes_.back().body.at + kWordBytes, kWordBytes})).word();
  }
  fail("{}: {}; it is whole up to byte {} of {}, which is {:.3f} ns of the wave", path_, cause, at,
       size_, static_cast<double>(ticks) * std::pow(10.0, timescale_ + 9));
}

}  // namespace veriflash::fst
