# Language level, optimisation, warnings and sanitizers.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # -O3 takes longer to compile and runs no faster here.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  option(CMAKE_UNITY_BUILD "Compile each target's files together, which is much quicker" ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
  find_program(VERIFLASH_CCACHE ccache)
  if(VERIFLASH_CCACHE)
    set(CMAKE_C_COMPILER_LAUNCHER ${VERIFLASH_CCACHE})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${VERIFLASH_CCACHE})
  endif()
endif()

if(VERIFLASH_SANITIZE)
  # With the sanitizers' checks, a bus layer that inlines all that it calls takes minutes to compile.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O1 -fno-inline -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

# Turns on the warnings that our own source (not tests, not generated code) must pass.
function(vf_strict target)
  # GCC 12 reports impossible overlaps inside std::string's operator+ under -Wrestrict.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                         $<$<BOOL:${VERIFLASH_WERROR}>:-Werror>)
endfunction()

# vf_add_library(TARGET FOLDER [LIBRARY...]) builds the folder's .cpp files.
function(vf_add_library target folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} STATIC ${sources})
  target_link_libraries(${target} PUBLIC ${ARGN})
  vf_strict(${target})
endfunction()
