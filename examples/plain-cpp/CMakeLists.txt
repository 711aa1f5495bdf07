cmake_minimum_required(VERSION 3.21)
project(plain_cpp LANGUAGES CXX)

find_package(veriflash REQUIRED)
add_executable(read_id main.cpp)
target_link_libraries(read_id PRIVATE veriflash::veriflash)
