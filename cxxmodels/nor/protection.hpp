// Everything that can protect a sector. As in the datasheet, a bit that is 0 is set.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/model.hpp"
#include "nor/part.hpp"

namespace veriflash::nor {

class Protection {
 public:
  static constexpr std::uint32_t kPasswordBytes = 8;
  static constexpr std::uint32_t kPasswordBits = kPasswordBytes - 1;  ///< Of an address.
  using Password = std::array<std::uint8_t, kPasswordBytes>;

  // What is written to a protection bit, and what a status read gives.
  static constexpr std::uint8_t kBitSet = 0x00;
  static constexpr std::uint8_t kBitClear = 0x01;

  // The bits of the lock register.
  static constexpr std::uint8_t kSecurityLock = 0x01;
  static constexpr std::uint8_t kSolidMode = 0x02;
  static constexpr std::uint8_t kPasswordMode = 0x04;

  explicit Protection(const Part& part);

  /// Gives the volatile bits the values that they have after power-up or RESET#.
  void reset();

  /// What protects `sector`, or nothing if it is free.
  std::string_view protected_by(std::uint32_t sector) const;

  void set_wp(bool low) { wp_low_ = low; }
  bool dpb(std::uint32_t sector) const { return dpb_[sector]; }
  void set_dpb(std::uint32_t sector, bool set) { dpb_[sector] = set; }
  bool spb(std::uint32_t sector) const { return (spbs_.get(sector) & 1) == 0; }

  bool spb_locked(Time now) const { return now < spb_free_from_; }
  void lock_spbs() { spb_free_from_ = Time::never(); }
  void unlock_spbs(Time from) { spb_free_from_ = std::min(spb_free_from_, from); }

  /// Whether the security sector lies over sector 0.
  bool security_mapped() const { return security_mapped_; }
  void map_security(bool mapped) { security_mapped_ = mapped; }
  bool security_locked() const { return (lock_register_.get(0) & kSecurityLock) == 0; }
  bool password_mode() const { return (lock_register_.get(0) & kPasswordMode) == 0; }
  bool password_is(const Password& attempt) const;

  bool factory_locked() const { return factory_lock_.get(0) == 0; }
  void lock_at_factory();

  // The non-volatile bits, which are programmed and erased like any flash cell.
  SparseArray& spbs() { return spbs_; }  ///< Bit 0 of one byte per sector.
  SparseArray& lock_register() { return lock_register_; }
  const SparseArray& lock_register() const { return lock_register_; }
  SparseArray& password() { return password_; }
  const SparseArray& password() const { return password_; }
  std::vector<Store> stores();

 private:
  std::uint32_t wp_sector_;
  bool wp_low_ = false;
  bool security_mapped_ = false;
  std::vector<bool> dpb_;
  Time spb_free_from_;
  SparseArray spbs_;
  SparseArray lock_register_{2, 2};
  SparseArray password_{kPasswordBytes, kPasswordBytes};
  SparseArray factory_lock_{1, 1};
};

}  // namespace veriflash::nor
