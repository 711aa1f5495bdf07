// The format is laid out in docs/images.md.

#include "image/state.hpp"

#include <algorithm>
#include <array>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash {
namespace {

constexpr std::string_view kStateMagic = "VFSTATE\n";
constexpr std::uint32_t kStateVersion = 1;
constexpr std::uint64_t kLongestRun = std::uint64_t{1} << 20;

/// The CRC-32 of zlib and Ethernet. Users of the models link no other library, so it is here.
class Crc32 {
 public:
  void add(std::string_view bytes) {
    for (const unsigned char byte : bytes) state_ = kTable[(state_ ^ byte) & 0xFF] ^ state_ >> 8;
  }
  std::uint32_t value() const { return ~state_; }

 private:
  static constexpr std::array<std::uint32_t, 256> kTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      std::uint32_t entry = byte;
      for (int bit = 0; bit < 8; ++bit) entry = entry >> 1 ^ (entry & 1 ? 0xEDB88320 : 0);
      table[byte] = entry;
    }
    return table;
  }();

  std::uint32_t state_ = ~std::uint32_t{0};
};

class StateWriter {
 public:
  explicit StateWriter(const std::string& path) : file_(path) {}

  void bytes(std::string_view data) {
    crc_.add(data);
    file_.write(data);
  }
  void number(std::uint64_t value, int size) {
    char little[8];
    for (int i = 0; i < size; ++i) little[i] = static_cast<char>(value >> 8 * i);
    bytes({little, static_cast<std::size_t>(size)});
  }
  void name(std::string_view text) {
    number(text.size(), 2);
    bytes(text);
  }
  void checksum() { number(crc_.value(), 4); }
  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  Crc32 crc_;
};

class StateReader {
 public:
  explicit StateReader(const std::string& path) : path_(path), file_(open_to_read(path)) {}

  [[noreturn]] void refuse_damaged(std::string_view why) const {
    fail("{}: the state file is damaged: {}", path_, why);
  }

  std::uint64_t file_bytes() const { return size_of(file_.get()); }
  /// Fewer than `size` at the end of the file. They last until the next call.
  std::string_view up_to(std::size_t size) {
    buffer_.resize(size);
    buffer_.resize(std::fread(buffer_.data(), 1, size, file_.get()));
    crc_.add(buffer_);
    return buffer_;
  }
  std::string_view bytes(std::size_t size) {
    if (up_to(size).size() < size) refuse_damaged("it ends too soon");
    return buffer_;
  }
  std::uint64_t number(int size) {
    const std::string_view little = bytes(size);
    std::uint64_t value = 0;
    for (int i = size; i-- > 0;) value = value << 8 | static_cast<unsigned char>(little[i]);
    return value;
  }
  std::string name() { return std::string(bytes(number(2))); }
  void checksum() {
    const std::uint32_t due = crc_.value();
    if (number(4) != due) refuse_damaged("its checksum does not match");
  }

 private:
  std::string path_;
  File file_;
  Crc32 crc_;
  std::string buffer_;
};

using StateShape = std::array<std::uint64_t, 4>;

StateShape shape_of(Model& model) {
  const Geometry& g = model.context().geometry;
  return {g.page_bytes, g.spare_bytes, g.pages_per_block, g.blocks};
}

std::string describe(const StateShape& shape) {
  return format("{} blocks of {} pages of {}+{} bytes", shape[3], shape[2], shape[0], shape[1]);
}

void write_runs(StateWriter& out, const SparseArray& store) {
  for (const std::uint64_t index : store.used_chunks()) {
    const std::uint64_t start = index * store.chunk_bytes();
    const std::string_view chunk(
        reinterpret_cast<const char*>(store.chunk(index)),
        std::min<std::uint64_t>(store.chunk_bytes(), store.size() - start));
    const auto blank = static_cast<char>(store.blank());
    const std::size_t end = chunk.find_last_not_of(blank) + 1;
    for (std::size_t at = chunk.find_first_not_of(blank); at < end; at += kLongestRun) {
      const std::string_view run = chunk.substr(at, std::min<std::size_t>(kLongestRun, end - at));
      out.number(run.size(), 4);
      out.number(start + at, 8);
      out.bytes(run);
    }
  }
  out.number(0, 4);
}

SparseArray read_runs(StateReader& in, const SparseArray& like) {
  SparseArray store(like.size(), like.chunk_bytes(), like.blank());
  std::uint64_t end = 0;
  while (const std::uint64_t size = in.number(4)) {
    const std::uint64_t start = in.number(8);
    if (size > kLongestRun || start < end || start > store.size() || size > store.size() - start) {
      in.refuse_damaged("its data is out of place");
    }
    store.write(start, {reinterpret_cast<const std::uint8_t*>(in.bytes(size).data()), size});
    end = start + size;
  }
  return store;
}

struct StateHeader {
  struct Entry {
    std::string name;
    std::uint64_t size = 0;
    std::uint64_t blank = 0;
  };

  std::string part;
  StateShape shape{};
  std::vector<Entry> stores;
};

/// The header has a checksum of its own, so that damage is never taken for another part.
StateHeader read_header(StateReader& in, const std::string& path) {
  if (in.up_to(kStateMagic.size()) != kStateMagic) {
    fail("{}: this is not a veriflash state file", path);
  }
  if (const std::uint64_t version = in.number(4); version != kStateVersion) {
    fail("{}: the state file has format version {}, and this veriflash reads version {}", path,
         version, kStateVersion);
  }
  StateHeader header;
  header.part = in.name();
  for (std::uint64_t& number : header.shape) number = in.number(4);
  header.stores.resize(in.number(1));
  for (StateHeader::Entry& entry : header.stores) entry = {in.name(), in.number(8), in.number(1)};
  in.checksum();
  return header;
}

}  // namespace

void save_state(Model& model, const std::string& part, const std::string& path) {
  const std::vector<Store> stores = model.back_door().stores();
  StateWriter out(path);
  out.bytes(kStateMagic);
  out.number(kStateVersion, 4);
  out.name(std::string_view(part).substr(0, 0xFFFF));
  for (const std::uint64_t number : shape_of(model)) out.number(number, 4);
  out.number(stores.size(), 1);
  for (const Store& store : stores) {
    out.name(store.name);
    out.number(store.bytes->size(), 8);
    out.number(store.bytes->blank(), 1);
  }
  out.checksum();
  for (const Store& store : stores) write_runs(out, *store.bytes);
  out.checksum();
  out.commit();
}

void load_state(Model& model, const std::string& part, const std::string& path) {
  StateReader in(path);
  const StateHeader header = read_header(in, path);
  if (!equal_ignoring_case(header.part, part)) {
    fail("{}: the state is from another part: {}, not {}", path, quoted(header.part), quoted(part));
  }
  if (header.shape != shape_of(model)) {
    fail("{}: the state is from a part with {}, and this one has {}", path, describe(header.shape),
         describe(shape_of(model)));
  }

  const std::vector<Store> stores = model.back_door().stores();
  std::vector<SparseArray*> targets;
  std::uint64_t limit = std::uint64_t{1} << 20;
  for (const StateHeader::Entry& entry : header.stores) {
    const auto store = std::ranges::find(stores, entry.name, &Store::name);
    if (store == stores.end() || store->bytes->size() != entry.size ||
        store->bytes->blank() != entry.blank) {
      fail(
          "{}: the state's {} does not fit this part; it is from another part file or a newer "
          "veriflash",
          path, quoted(entry.name));
    }
    if (std::ranges::count(targets, store->bytes) > 0) in.refuse_damaged("it names a store twice");
    targets.push_back(store->bytes);
    limit += 2 * entry.size;
  }
  if (in.file_bytes() > limit) {
    fail("{}: the file has {} bytes, the limit for this part is {}", path, in.file_bytes(), limit);
  }

  std::vector<SparseArray> loaded;
  loaded.reserve(targets.size());
  for (const SparseArray* target : targets) loaded.push_back(read_runs(in, *target));
  in.checksum();
  if (!in.up_to(1).empty()) in.refuse_damaged("it goes on after its end");
  for (std::size_t i = 0; i < targets.size(); ++i) *targets[i] = std::move(loaded[i]);
}

}  // namespace veriflash
