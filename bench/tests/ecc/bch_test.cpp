#include "ecc/reference/bch.hpp"

#include <algorithm>
#include <set>

#include "ecc/engine.hpp"
#include "support/catch.hpp"
#include "support/property/property.hpp"

namespace veriflash::test {
namespace {

using Pages = std::vector<Bytes>;

/// The pages of the three datasheets, at each strength that fits, in each build that takes them.
const std::vector<Layout> kDatasheetLayouts = {
    {Build::small, 4, 2048, 64}, {Build::full, 4, 2048, 64},   {Build::full, 8, 2048, 64},
    {Build::full, 8, 2048, 128}, {Build::small, 4, 2048, 128}, {Build::full, 4, 4096, 256},
    {Build::full, 8, 4096, 256}};

const Bch& code(const Layout& layout) {
  static const Bch four(4), eight(8);
  return layout.t == 4 ? four : eight;
}

/// Half of the time a datasheet's layout, else any that is allowed.
Layout draw_layout() {
  Layout layout = draw_one_of(kDatasheetLayouts);
  if (draw(0, 1) == 0) return layout;
  layout.data_bytes = Bch::kStepBytes * draw(2, layout.build == Build::full ? 8 : 4);
  const std::size_t least = layout.steps() * code(layout).parity_bytes() + 2;
  layout.spare_bytes = draw_one_of<std::size_t>({least, 511, draw(least, 511)});
  return layout;
}

Pace draw_pace() {
  const std::vector<unsigned> percents = {0, 0, 10, 60};
  return {static_cast<unsigned>(draw(1, 2)), draw_one_of(percents), draw_one_of(percents),
          draw_one_of<unsigned>({0, 0, 15'000}), static_cast<unsigned>(draw(0, 999))};
}

Bytes encoded(const Layout& layout, Bytes page) {
  code(layout).encode_page(page, layout.data_bytes);
  return page;
}

Bytes patterned_page(const Layout& layout) {
  Bytes page(layout.page_bytes());
  for (std::size_t i = 0; i < page.size(); ++i) page[i] = i * 7 + i / 256;
  return encoded(layout, page);
}

/// Flips `count` bits of a step: anywhere, in its parity, in a burst, or at its edges.
void draw_flips(const Layout& layout, Bytes& page, std::size_t step, std::size_t count) {
  const std::size_t end = code(layout).code_bits();
  const std::size_t burst = draw(0, end - 32);
  const auto [from, to] = draw_one_of<std::pair<std::size_t, std::size_t>>(
      {{0, end}, {0, end}, {4096, end}, {burst, burst + 32}, {0, 32}, {4080, 4112}});
  std::set<std::size_t> bits;
  while (bits.size() < count) {
    std::size_t bit = draw(from, to - 1);
    while (!bits.insert(bit).second) bit = (bit + 1) % end;
  }
  for (const std::size_t bit : bits) code(layout).flip(page, layout.data_bytes, step, bit);
}

/// Damages every step by up to t bits, and says what should be reported.
Bch::PageResult draw_correctable_flips(const Layout& layout, Bytes& page) {
  Bch::PageResult result;
  for (std::size_t step = 0; step < layout.steps(); ++step) {
    const unsigned count = draw_one_of<unsigned>({0, layout.t, unsigned(draw(1, layout.t))});
    draw_flips(layout, page, step, count);
    result.corrected += count;
    result.worst = std::max(result.worst, count);
  }
  return result;
}

void expect_round_trip(Engine& engine, const Layout& layout) {
  const Bytes plain = draw_bytes(layout.page_bytes());
  const Bytes good = encoded(layout, plain);
  expect(engine.write({{plain}}).transfers == Pages{good}, "the reference's parity");
  Bytes page = good;
  const Bch::PageResult result = draw_correctable_flips(layout, page);
  const Outcome outcome = engine.read({{page}});
  expect(outcome.transfers == Pages{good}, "the page as written");
  expect(outcome.results == std::vector{result}, "the count of flips");
}

}  // namespace

TEST_CASE("the reference and the RTL give Linux's parity bytes, at the end of the spare area") {
  const Layout layout = GENERATE(from_range(kDatasheetLayouts));
  CAPTURE(layout.build, layout.t, layout.data_bytes, layout.spare_bytes);
  const Bytes of_zeros = layout.t == 4 ? Bytes{0x28, 0x13, 0xcc, 0x39, 0x96, 0xac, 0x7f}
                                       : Bytes{0xef, 0x51, 0x2e, 0x09, 0xed, 0x93, 0x9a,
                                               0xc2, 0x97, 0x79, 0xe5, 0x24, 0xb5};
  const Bytes of_ramp = layout.t == 4 ? Bytes{0xc4, 0xc3, 0x2c, 0x9e, 0xc7, 0x68, 0xef}
                                      : Bytes{0x46, 0xed, 0xc5, 0xb8, 0x0c, 0xde, 0xbe,
                                              0xe9, 0x29, 0x38, 0xa3, 0x97, 0x61};

  // Step 0 is zeros, step 1 counts to FFh twice, and the others are erased.
  Bytes page(layout.page_bytes(), 0xFF);
  for (std::size_t i = 0; i < 1024; ++i) page[i] = i < 512 ? 0 : i;
  std::fill(page.begin() + layout.data_bytes, page.end(), 0x5A);
  Bytes parity = of_zeros;
  parity.insert(parity.end(), of_ramp.begin(), of_ramp.end());
  parity.resize(layout.steps() * of_zeros.size(), 0xFF);
  Bytes expected = page;
  std::copy_backward(parity.begin(), parity.end(), expected.end());

  CHECK(encoded(layout, page) == expected);
  CHECK(Engine::make(layout)->write({{page}}).transfers == Pages{expected});
}

TEST_CASE("writes get the reference's parity under any stalls, between bytes that bypass") {
  CHECK_NOTHROW(check_property(60, [] {
    const Layout layout = draw_layout();
    std::vector<Transfer> transfers;
    Pages expected;
    for (auto n = draw(1, 4); n > 0; --n) {
      const bool ecc = draw(0, 2) < 2;
      transfers.push_back({draw_bytes(ecc ? layout.page_bytes() : draw(1, 600)), ecc});
      expected.push_back(ecc ? encoded(layout, transfers.back().bytes) : transfers.back().bytes);
    }
    expect(Engine::make(layout)->write(transfers, draw_pace()).transfers == expected,
           "the reference's bytes");
  }));
}

TEST_CASE("up to t flips in data and parity are corrected and counted under any stalls") {
  CHECK_NOTHROW(check_property(100, [] {
    const Layout layout = draw_layout();
    std::vector<Transfer> transfers;
    Pages expected;
    std::vector<Bch::PageResult> results;
    for (auto n = draw(1, 6); n > 0; --n) {
      const bool ecc = draw(0, 5) < 5;
      Bytes bytes = draw_bytes(ecc ? layout.page_bytes() : draw(1, 20));
      if (ecc) bytes = encoded(layout, bytes);
      expected.push_back(bytes);
      if (ecc) results.push_back(draw_correctable_flips(layout, bytes));
      transfers.push_back({bytes, ecc});
    }
    const Outcome outcome = Engine::make(layout)->read(transfers, draw_pace());
    expect(outcome.transfers == expected, "the pages as written");
    expect(outcome.results == results, "the counts of flips");
  }));
}

TEST_CASE("beyond t flips the RTL decides as the reference does, and leaves a failed step alone") {
  unsigned pages = 0;
  unsigned failed_pages = 0;
  CHECK_NOTHROW(check_property(80, [&] {
    const Layout layout = draw_layout();
    std::vector<Transfer> transfers;
    Pages expected;
    std::vector<Bch::PageResult> results;
    for (int n = 0; n < 2; ++n) {
      Bytes page = encoded(layout, draw_bytes(layout.page_bytes()));
      for (std::size_t step = 0; step < layout.steps(); ++step) {
        draw_flips(layout, page, step, draw_one_of<std::size_t>({layout.t + 1, draw(0, 24)}));
      }
      transfers.push_back({page});
      results.push_back(code(layout).correct_page(page, layout.data_bytes));
      expected.push_back(page);
      ++pages;
      failed_pages += results.back().failed != 0;
    }
    const Outcome outcome = Engine::make(layout)->read(transfers, draw_pace());
    expect(outcome.transfers == expected, "the reference's bytes");
    expect(outcome.results == results, "the reference's results");
  }));
  CHECK(failed_pages > pages / 2);
}

TEST_CASE("an erased page with up to t flips a step reads as erased") {
  CHECK_NOTHROW(check_property(50, [] {
    const Layout layout = draw_layout();
    const Bytes erased(layout.page_bytes(), 0xFF);
    Bytes page = erased;
    const Bch::PageResult result = draw_correctable_flips(layout, page);
    const Outcome outcome = Engine::make(layout)->read({{page}});
    expect(outcome.transfers == Pages{erased}, "all FFh");
    expect(outcome.results == std::vector{result}, "the count of flips");
  }));
}

TEST_CASE("every bit of a step can be corrected") {
  const Layout layout = GENERATE(kDatasheetLayouts.front(), kDatasheetLayouts.back());
  const Bytes good = patterned_page(layout);
  const std::size_t per_page = layout.steps() * layout.t;
  const std::size_t bits = code(layout).code_bits();
  std::vector<Transfer> pages((bits + per_page - 1) / per_page, {good});
  for (std::size_t bit = 0; bit < bits; ++bit) {
    const std::size_t step = bit / pages.size() % layout.steps();
    code(layout).flip(pages[bit % pages.size()].bytes, layout.data_bytes, step, bit);
  }
  const Outcome outcome = Engine::make(layout)->read(pages);
  CHECK(std::size_t(std::ranges::count(outcome.transfers, good)) == pages.size());
}

TEST_CASE("flips whose first syndrome is zero are corrected") {
  // alpha^13 + alpha^4 + alpha^3 + alpha + 1 = 0, so the first round finds no discrepancy.
  const Layout layout{Build::full, 8, 2048, 64};
  const Bytes good = patterned_page(layout);
  Bytes page = good;
  for (const int power : {13, 4, 3, 1, 0}) code(layout).flip(page, 2048, 1, 1000 - power);
  const Outcome outcome = Engine::make(layout)->read({{page}});
  CHECK(outcome.transfers == Pages{good});
  CHECK(outcome.results.at(0).corrected == 5);
}

TEST_CASE("an error that seems to lie just outside the step is uncorrectable") {
  const Layout layout = GENERATE(kDatasheetLayouts[0], kDatasheetLayouts[1]);
  const bool before = GENERATE(true, false);
  // A code word, moved by one place so that a bit at its end drops out of the step.
  Bytes word(layout.page_bytes(), 0xFF);
  word[0] = before ? 0x7F : 0xBF;
  const auto flipped = [&](std::size_t bit) {
    const std::size_t column = bit < 4096 ? 0 : code(layout).parity_column(2112, 2048, 0) - 512;
    return (word[column + bit / 8] & (0x80 >> (bit % 8))) == 0;
  };
  const std::size_t bits = code(layout).code_bits();
  do {
    --word[100];
    word = encoded(layout, word);
  } while (!flipped(before ? 0 : bits - 1));
  Bytes page(layout.page_bytes(), 0xFF);
  for (std::size_t bit = 1; bit < bits; ++bit) {
    if (flipped(before ? bit : bit - 1)) code(layout).flip(page, 2048, 0, before ? bit - 1 : bit);
  }
  const Outcome outcome = Engine::make(layout)->read({{page}});
  CHECK(outcome.results.at(0).failed == 1);
  CHECK(outcome.transfers == Pages{page});
}

TEST_CASE("flips in the four padding bits do not count, and free spare bytes are not covered") {
  const Layout layout = kDatasheetLayouts.front();
  Bytes expected(layout.page_bytes(), 0xFF);
  expected[2048] = 0x00;
  Bytes page = expected;
  page.back() = 0xF0;
  const Outcome outcome = Engine::make(layout)->read({{page}});
  CHECK(outcome.transfers == Pages{expected});
  CHECK(outcome.results == std::vector{Bch::PageResult{}});
}

TEST_CASE("clean pages pass at a byte a clock, which is a 16-bit word every two clocks") {
  const Layout layout = GENERATE(from_range(kDatasheetLayouts));
  const std::vector<Transfer> pages(6, {patterned_page(layout)});
  const auto engine = Engine::make(layout);
  CHECK(engine->write(pages).clocks == 6 * layout.page_bytes());
  const Outcome outcome = engine->read(pages);
  CHECK(outcome.held_back == 0);
  CHECK(outcome.clocks <= 7 * layout.page_bytes() + 12);
}

TEST_CASE("with t flips in every step the engine keeps up with a byte every two clocks") {
  const Layout layout = GENERATE(from_range(kDatasheetLayouts));
  CAPTURE(layout.build, layout.t, layout.data_bytes, layout.spare_bytes);
  Bytes page = patterned_page(layout);
  for (std::size_t step = 0; step < layout.steps(); ++step) {
    // The first bytes are the last that the search comes to.
    for (unsigned n = 0; n < layout.t; ++n) code(layout).flip(page, layout.data_bytes, step, 8 * n);
  }
  const Outcome outcome = Engine::make(layout)->read(std::vector<Transfer>(6, {page}), {2});
  CHECK(outcome.held_back <= 6 * layout.steps() * layout.t);
}

TEST_CASE("a buffer full of small pages of noise loses no result") {
  const Layout layout =
      GENERATE(Layout{Build::full, 8, 1024, 28}, Layout{Build::small, 4, 1024, 16});
  Bytes page = patterned_page(layout);
  std::fill_n(page.begin(), 1024, 0x33);
  const Outcome outcome =
      Engine::make(layout)->read(std::vector<Transfer>(12, {page}), {.sink_asleep_clocks = 30'000});
  CHECK(outcome.transfers == Pages(12, page));
  CHECK(outcome.results == std::vector(12, Bch::PageResult{.failed = 3}));
}

TEST_CASE("clear_i at any moment leaves nothing behind") {
  CHECK_NOTHROW(check_property(80, [] {
    const Layout layout = draw_layout();
    const auto engine = Engine::make(layout);
    Bytes page = patterned_page(layout);
    draw_correctable_flips(layout, page);
    engine->abort_after(page, draw(0, 3 * layout.page_bytes()));
    expect_round_trip(*engine, layout);
  }));
}

TEST_CASE("the layout may change between pages") {
  CHECK_NOTHROW(check_property(15, [] {
    const auto engine = Engine::make({});
    for (int n = 0; n < 4; ++n) {
      const Layout layout = draw_layout();
      expect(engine->configure(layout), "config_ok_o");
      expect_round_trip(*engine, layout);
    }
  }));
}

TEST_CASE("a layout that does not fit is refused") {
  const auto full = Engine::make({Build::full});
  CHECK(full->configure({Build::full, 8, 2048, 54}));
  CHECK_FALSE(full->configure({Build::full, 8, 2048, 53}));
  CHECK_FALSE(full->configure({Build::full, 8, 4096, 64}));
  CHECK_FALSE(full->configure({Build::full, 4, 4608, 256}));
  CHECK_FALSE(full->configure({Build::full, 4, 512, 16}));
  CHECK_FALSE(full->configure({Build::full, 4, 0, 64}));
  const auto small = Engine::make({Build::small});
  CHECK_FALSE(small->configure({Build::small, 8, 2048, 128}));
  CHECK_FALSE(small->configure({Build::small, 4, 2560, 128}));
}

}  // namespace veriflash::test
