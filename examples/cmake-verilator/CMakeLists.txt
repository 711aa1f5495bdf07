cmake_minimum_required(VERSION 3.21)
project(cmake_verilator LANGUAGES CXX)

find_package(verilator REQUIRED)
find_package(veriflash REQUIRED)

add_executable(bench ../verilator-loop/main.cpp)
veriflash_verilate(bench SOURCES ../verilator-loop/top.sv ../verilator-loop/id_reader.v)
