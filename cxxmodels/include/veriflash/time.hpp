// Simulated time. Like every public header this is C++14, which Verilator's makefiles default to.
#pragma once

#include <cstdint>

namespace veriflash {

/// An instant or a duration, in whole picoseconds.
class Time {
 public:
  constexpr Time() = default;

  static constexpr Time from_ps(std::int64_t ps) { return Time(ps); }

  /// Later than any instant (26 days). Adding to it leaves it unchanged.
  static constexpr Time never() { return Time(kNever); }

  constexpr std::int64_t ps() const { return ps_; }

  friend constexpr bool operator==(Time a, Time b) { return a.ps_ == b.ps_; }
  friend constexpr bool operator!=(Time a, Time b) { return a.ps_ != b.ps_; }
  friend constexpr bool operator<(Time a, Time b) { return a.ps_ < b.ps_; }
  friend constexpr bool operator<=(Time a, Time b) { return a.ps_ <= b.ps_; }
  friend constexpr bool operator>(Time a, Time b) { return a.ps_ > b.ps_; }
  friend constexpr bool operator>=(Time a, Time b) { return a.ps_ >= b.ps_; }
  friend constexpr Time operator+(Time a, Time b) {
    return Time(a.ps_ + b.ps_ < kNever ? a.ps_ + b.ps_ : kNever);
  }
  friend constexpr Time operator-(Time a, Time b) { return Time(a.ps_ - b.ps_); }
  friend constexpr Time operator*(Time a, std::int64_t n) { return Time(a.ps_ * n); }
  friend constexpr Time operator*(std::int64_t n, Time a) { return a * n; }
  friend constexpr Time operator/(Time a, std::int64_t n) { return Time(a.ps_ / n); }
  constexpr Time& operator+=(Time other) { return *this = *this + other; }
  constexpr Time& operator-=(Time other) { return *this = *this - other; }

 private:
  static constexpr std::int64_t kNever = std::int64_t{1} << 61;

  explicit constexpr Time(std::int64_t ps) : ps_(ps) {}

  std::int64_t ps_ = 0;
};

inline namespace literals {

constexpr Time operator""_ps(unsigned long long n) {
  return Time::from_ps(static_cast<std::int64_t>(n));
}
constexpr Time operator""_ns(unsigned long long n) { return operator""_ps(n)*1'000; }
constexpr Time operator""_us(unsigned long long n) { return operator""_ns(n)*1'000; }
constexpr Time operator""_ms(unsigned long long n) { return operator""_us(n)*1'000; }
constexpr Time operator""_s(unsigned long long n) { return operator""_ms(n)*1'000; }

}  // namespace literals
}  // namespace veriflash
