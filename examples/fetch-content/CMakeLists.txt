cmake_minimum_required(VERSION 3.21)
project(fetch_content LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(veriflash GIT_REPOSITORY ${VERIFLASH_GIT_URL} GIT_TAG HEAD)
FetchContent_MakeAvailable(veriflash)

add_executable(read_id ../plain-cpp/main.cpp)
target_link_libraries(read_id PRIVATE veriflash::veriflash)
