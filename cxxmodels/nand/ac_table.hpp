// The AC parameters of a parallel NAND, and ONFI 1.0's six timing modes.
#pragma once

#include <array>
#include <string_view>

#include "veriflash/time.hpp"

namespace veriflash::nand {

struct AcTable {
  // What the host must keep, all minima.
  Time tCLS, tCLH, tALS, tALH, tCS, tCH, tDS, tDH, tWP, tWH, tWC, tADL, tWW;
  Time tRP, tREH, tRC, tRR, tWHR, tRHW, tCLR, tAR, tIR, tCCS;
  // What the chip promises: maxima, then minima.
  Time tREA, tCEA, tRHZ, tCHZ, tWB;
  Time tOH, tRLOH, tCOH;
};

constexpr unsigned kOnfiModes = 6;

struct AcParameter {
  std::string_view symbol;  ///< Its key in a part file's `[ac]`.
  Time AcTable::*field;
  std::array<int, kOnfiModes> onfi_ns;  ///< In modes 0 to 5.
};

// clang-format off
constexpr auto kAcParameters = std::to_array<AcParameter>({
    {"tCLS",  &AcTable::tCLS,  { 50,  25,  15,  10,  10,  10}},
    {"tCLH",  &AcTable::tCLH,  { 20,  10,  10,   5,   5,   5}},
    {"tALS",  &AcTable::tALS,  { 50,  25,  15,  10,  10,  10}},
    {"tALH",  &AcTable::tALH,  { 20,  10,  10,   5,   5,   5}},
    {"tCS",   &AcTable::tCS,   { 70,  35,  25,  25,  20,  15}},
    {"tCH",   &AcTable::tCH,   { 20,  10,  10,   5,   5,   5}},
    {"tDS",   &AcTable::tDS,   { 40,  20,  15,  10,  10,   7}},
    {"tDH",   &AcTable::tDH,   { 20,  10,   5,   5,   5,   5}},
    {"tWP",   &AcTable::tWP,   { 50,  25,  17,  15,  12,  10}},
    {"tWH",   &AcTable::tWH,   { 30,  15,  15,  10,  10,   7}},
    {"tWC",   &AcTable::tWC,   {100,  45,  35,  30,  25,  20}},
    {"tADL",  &AcTable::tADL,  {200, 100, 100, 100,  70,  70}},
    {"tWW",   &AcTable::tWW,   {100, 100, 100, 100, 100, 100}},
    {"tRP",   &AcTable::tRP,   { 50,  25,  17,  15,  12,  10}},
    {"tREH",  &AcTable::tREH,  { 30,  15,  15,  10,  10,   7}},
    {"tRC",   &AcTable::tRC,   {100,  50,  35,  30,  25,  20}},
    {"tRR",   &AcTable::tRR,   { 40,  20,  20,  20,  20,  20}},
    {"tWHR",  &AcTable::tWHR,  {120,  80,  80,  60,  60,  60}},
    {"tRHW",  &AcTable::tRHW,  {200, 100, 100, 100, 100, 100}},
    {"tCLR",  &AcTable::tCLR,  { 20,  10,  10,  10,  10,  10}},
    {"tAR",   &AcTable::tAR,   { 25,  10,  10,  10,  10,  10}},
    {"tIR",   &AcTable::tIR,   { 10,   0,   0,   0,   0,   0}},
    {"tCCS",  &AcTable::tCCS,  {}},  // No mode sets it: the parameter page does.
    {"tREA",  &AcTable::tREA,  { 40,  30,  25,  20,  20,  16}},
    {"tCEA",  &AcTable::tCEA,  {100,  45,  30,  25,  25,  25}},
    {"tRHZ",  &AcTable::tRHZ,  {200, 100, 100, 100, 100, 100}},
    {"tCHZ",  &AcTable::tCHZ,  {100,  50,  50,  50,  30,  30}},
    {"tWB",   &AcTable::tWB,   {200, 100, 100, 100, 100, 100}},
    {"tOH",   &AcTable::tOH,   {  0,  15,  15,  15,  15,  15}},
    {"tRLOH", &AcTable::tRLOH, {  0,   0,   0,   0,   5,   5}},
    {"tCOH",  &AcTable::tCOH,  {  0,  15,  15,  15,  15,  15}},
});
// clang-format on
static_assert(kAcParameters.size() * sizeof(Time) == sizeof(AcTable), "every field needs a row");

/// ONFI timing mode 0 to 5, for a chip whose parameter page gives `tCCS`.
constexpr AcTable onfi_mode(unsigned mode, Time tCCS) {
  AcTable table;
  for (const AcParameter& parameter : kAcParameters) {
    table.*parameter.field = 1_ns * parameter.onfi_ns.at(mode);
  }
  table.tCCS = tCCS;
  return table;
}

}  // namespace veriflash::nand
