// Seeded RapidCheck properties:
//
//   check_property(100, [] {
//     const auto size = draw(0, 512);
//     expect(decode(encode(size)) == size, "the size survives");
//   });
//
// Every run draws the same cases. RC_PARAMS="seed=7 max_success=5000" asks for others, or more.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace veriflash::test {

/// Runs `cases` cases. If one throws, this throws the smallest failing case that can be found.
void check_property(int cases, const std::function<void()>& property);

/// From `low` to `high`, both included. A failing case shrinks towards `low`.
std::uint64_t draw(std::uint64_t low, std::uint64_t high);
/// Random bytes, drawn as one value so that shrinking stays quick.
std::vector<std::uint8_t> draw_bytes(std::size_t size);

template <typename T>
T draw_one_of(const std::vector<T>& choices) {
  return choices[draw(0, choices.size() - 1)];
}

/// Throws `what` unless it holds.
void expect(bool holds, const std::string& what);

}  // namespace veriflash::test
