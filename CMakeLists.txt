cmake_minimum_required(VERSION 3.21)
project(veriflash VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Flash chip models with timing checks, and controllers to match")

# A project that pulls us in with FetchContent wants the models alone.
option(VERIFLASH_BUILD_CLI "Build the veriflash command" ${PROJECT_IS_TOP_LEVEL})
option(VERIFLASH_WERROR "Treat compiler warnings in the source as errors" OFF)
option(VERIFLASH_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(VERIFLASH_COVERAGE "Count the lines run in the models and the RTL" OFF)

include(cmake/Compiler.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(CTest)
endif()

add_subdirectory(cxxmodels)
if(VERIFLASH_BUILD_CLI)
  add_subdirectory(bench)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  add_subdirectory(bench/tests)
  include(cmake/Mutation.cmake)
endif()
if(VERIFLASH_COVERAGE)
  include(cmake/Coverage.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Debian.cmake)
endif()
