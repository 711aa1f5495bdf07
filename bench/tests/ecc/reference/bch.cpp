#include "bch.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace veriflash::test {
namespace {

constexpr unsigned kOrder = 8191;

struct Field {
  Field() {
    unsigned element = 1;
    for (unsigned n = 0; n < kOrder; ++n) {
      exp[n] = element;
      log[element] = n;
      element <<= 1;
      if (element > kOrder) element ^= 0x201B;
    }
  }

  unsigned power(std::size_t n) const { return exp[n % kOrder]; }
  unsigned times(unsigned a, unsigned b) const { return a && b ? power(log[a] + log[b]) : 0; }
  unsigned over(unsigned a, unsigned b) const { return times(a, power(kOrder - log[b])); }

  std::array<unsigned, kOrder> exp{};
  std::array<unsigned, kOrder + 1> log{};
};

const Field& field() {
  static const Field instance;
  return instance;
}

bool bit_of(std::span<const std::uint8_t> bytes, std::size_t bit) {
  return (bytes[bit / 8] & (0x80 >> (bit % 8))) != 0;
}

/// Solves S(i+n) = c[0] S(i+n-1) + ... + c[n-1] S(i) for i = 1..n, if it has just one solution.
std::optional<std::vector<unsigned>> solve_peterson(const std::vector<unsigned>& syndromes,
                                                    std::size_t n) {
  const Field& gf = field();
  std::vector<std::vector<unsigned>> rows(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) rows[i].push_back(syndromes[i + n - j]);
    rows[i].push_back(syndromes[i + n + 1]);
  }
  for (std::size_t column = 0; column < n; ++column) {
    const auto pivot = std::find_if(rows.begin() + column, rows.end(),
                                    [&](const auto& row) { return row[column] != 0; });
    if (pivot == rows.end()) return std::nullopt;
    std::swap(*pivot, rows[column]);
    for (std::size_t i = 0; i < n; ++i) {
      if (i == column) continue;
      const unsigned factor = gf.over(rows[i][column], rows[column][column]);
      for (std::size_t j = 0; j <= n; ++j) rows[i][j] ^= gf.times(factor, rows[column][j]);
    }
  }
  std::vector<unsigned> solution(n);
  for (std::size_t i = 0; i < n; ++i) solution[i] = gf.over(rows[i][n], rows[i][i]);
  return solution;
}

}  // namespace

Bch::Bch(unsigned t) : t_(t), generator_{1} {
  std::set<unsigned> roots;
  for (unsigned n = 1; n <= 2 * t; ++n) {
    for (unsigned conjugate = n; roots.insert(conjugate).second;) {
      conjugate = 2 * conjugate % kOrder;
    }
  }
  for (const unsigned root : roots) {
    generator_.push_back(0);
    for (std::size_t i = generator_.size() - 1; i > 0; --i) {
      generator_[i] ^= field().times(generator_[i - 1], field().power(root));
    }
  }
  mask_ = remainder(std::vector<std::uint8_t>(kStepBytes, 0xFF));
  for (std::uint8_t& byte : mask_) byte ^= 0xFF;
}

std::vector<std::uint8_t> Bch::remainder(std::span<const std::uint8_t> step) const {
  std::vector<unsigned> dividend(code_bits());
  for (std::size_t bit = 0; bit < 8 * kStepBytes; ++bit) dividend[bit] = bit_of(step, bit);
  for (std::size_t bit = 0; bit < 8 * kStepBytes; ++bit) {
    if (dividend[bit] == 0) continue;
    for (std::size_t i = 0; i < generator_.size(); ++i) dividend[bit + i] ^= generator_[i];
  }
  std::vector<std::uint8_t> bytes(parity_bytes());
  for (std::size_t bit = 0; bit < parity_bits(); ++bit) {
    bytes[bit / 8] |= dividend[8 * kStepBytes + bit] << (7 - bit % 8);
  }
  return bytes;
}

std::vector<std::uint8_t> Bch::parity(std::span<const std::uint8_t> step) const {
  std::vector<std::uint8_t> bytes = remainder(step);
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] ^= mask_[i];
  return bytes;
}

std::optional<std::vector<std::size_t>> Bch::wrong_bits(
    std::span<const std::uint8_t> step, std::span<const std::uint8_t> parity) const {
  const Field& gf = field();
  std::vector<std::uint8_t> word(step.begin(), step.end());
  for (std::size_t i = 0; i < parity.size(); ++i) word.push_back(parity[i] ^ mask_[i]);

  std::vector<unsigned> syndromes(2 * t_ + 1);  // From index 1.
  const auto add_bit = [&](std::size_t bit) {
    for (std::size_t n = 1; n <= 2 * t_; ++n) syndromes[n] ^= gf.power(n * (code_bits() - 1 - bit));
  };
  for (std::size_t bit = 0; bit < code_bits(); ++bit) {
    if (bit_of(word, bit)) add_bit(bit);
  }

  std::optional<std::vector<unsigned>> locator;
  for (std::size_t n = t_; !locator; --n) locator = solve_peterson(syndromes, n);

  std::vector<std::size_t> wrong;
  for (std::size_t bit = 0; bit < code_bits(); ++bit) {
    unsigned value = 1;
    for (const unsigned c : *locator) value = gf.times(value, gf.power(code_bits() - 1 - bit)) ^ c;
    if (value == 0) wrong.push_back(bit);
  }
  // The answer stands only if it leads to a code word.
  for (const std::size_t bit : wrong) add_bit(bit);
  if (std::ranges::any_of(syndromes, [](unsigned s) { return s != 0; })) return std::nullopt;
  return wrong;
}

std::size_t Bch::parity_column(std::size_t page_bytes, std::size_t data_bytes,
                               std::size_t step) const {
  return page_bytes - (data_bytes / kStepBytes - step) * parity_bytes();
}

void Bch::encode_page(std::span<std::uint8_t> page, std::size_t data_bytes) const {
  for (std::size_t step = 0; step < data_bytes / kStepBytes; ++step) {
    std::ranges::copy(parity(page.subspan(step * kStepBytes, kStepBytes)),
                      page.begin() + parity_column(page.size(), data_bytes, step));
  }
}

void Bch::flip(std::span<std::uint8_t> page, std::size_t data_bytes, std::size_t step,
               std::size_t bit) const {
  const std::size_t byte = bit / 8;
  const std::size_t column = byte < kStepBytes
                                 ? step * kStepBytes + byte
                                 : parity_column(page.size(), data_bytes, step) + byte - kStepBytes;
  page[column] ^= 0x80 >> (bit % 8);
}

Bch::PageResult Bch::correct_page(std::span<std::uint8_t> page, std::size_t data_bytes) const {
  PageResult result;
  for (std::size_t step = 0; step < data_bytes / kStepBytes; ++step) {
    const auto wrong =
        wrong_bits(page.subspan(step * kStepBytes, kStepBytes),
                   page.subspan(parity_column(page.size(), data_bytes, step), parity_bytes()));
    if (!wrong) {
      result.failed |= 1U << step;
      continue;
    }
    for (const std::size_t bit : *wrong) flip(page, data_bytes, step, bit);
    result.corrected += wrong->size();
    result.worst = std::max<unsigned>(result.worst, wrong->size());
  }
  return result;
}

}  // namespace veriflash::test
