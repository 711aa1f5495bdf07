// A chip that is nothing but its back door, small enough to be compared whole.
#pragma once

#include <string>
#include <vector>

#include "core/model.hpp"
#include "image/image.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

constexpr Geometry kTinyNand{512, 16, 4, 8};
constexpr Geometry kTinyWideNand{512, 16, 4, 8, 16};
constexpr Geometry kLargeNor{64, 0, 2048, 512, 16};

inline std::string as_text(const std::vector<std::uint8_t>& bytes) {
  return {bytes.begin(), bytes.end()};
}

inline Options options_from(const std::string& text) {
  Options options;
  options.parse(text);
  return options;
}

class Memory : public Model, public BackDoor, WaveFollower {
 public:
  static constexpr auto kRules = with_common_rules(std::array{kBusContention});

  explicit Memory(const Geometry& geometry = kTinyNand, const std::string& options = "")
      : Model({options_from(options)}, kRules, geometry, {}),
        array(geometry.raw_bytes(), geometry.raw_page_bytes()) {}

  /// Unlike `Scratch::write` this does not wait for the disk: the properties write thousands of
  /// files.
  std::string put(const std::string& name, std::string_view bytes) const {
    const File file(std::fopen(files.path(name).c_str(), "wb"));
    if (!bytes.empty()) std::fwrite(bytes.data(), 1, bytes.size(), file.get());
    return files.path(name);
  }
  void load(const std::string& name, std::string_view bytes, const std::string& options = "") {
    load_image(*this, put(name, bytes), options_from(options).image_options);
  }
  std::string dump(const std::string& name, const std::string& options = "") {
    dump_image(*this, files.path(name), options_from(options).image_options);
    return files.read(name);
  }

  std::string at(std::uint64_t address, std::size_t size) const {
    std::vector<std::uint8_t> bytes(size);
    array.read(address, bytes);
    return as_text(bytes);
  }
  std::string all() const { return at(0, array.size()); }
  bool untouched() const { return array.used_chunks().empty() && wear.used_chunks().empty(); }

  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const override {
    array.read(address, bytes);
  }
  void poke(std::uint64_t address, std::span<const std::uint8_t> bytes) override {
    array.write(address, bytes);
    ++pokes;
  }
  std::vector<Store> stores() override {
    std::vector<Store> all{{"array", &array}};
    if (has_wear) all.push_back({"wear", &wear});
    return all;
  }
  bool is_bad_block(std::uint32_t block) const override { return context().faults.is_bad(block); }
  BackDoor& back_door() override { return *this; }
  WaveFollower& wave_follower() override { return *this; }
  DebugState debug() const override { return {}; }
  void follow_ready(Time) override {}
  void follow_output(Time, std::uint16_t) override {}

  Scratch files;
  SparseArray array;
  SparseArray wear{100, 64, 0};
  bool has_wear = true;
  int pokes = 0;

 private:
  void advance(Time) override {}
  Outputs preview(const Instant&) const override { return {}; }
  void commit(const Instant&) override {}
};

}  // namespace veriflash::test
