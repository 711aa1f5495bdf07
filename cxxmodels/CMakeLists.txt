# The models: a library that needs no simulator and no controller.

find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB part_files CONFIGURE_DEPENDS parts/*.toml)
add_custom_command(
  OUTPUT embedded_parts.cpp
  COMMAND ${CMAKE_COMMAND} -DPARTS=${CMAKE_CURRENT_SOURCE_DIR}/parts -DOUTPUT=embedded_parts.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/EmbedParts.cmake
  DEPENDS ${part_files} ${PROJECT_SOURCE_DIR}/cmake/EmbedParts.cmake
  VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/(vhdl|vpi)/[^/]*$")
add_library(veriflash STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded_parts.cpp)
# In a unity build each folder is one unit, but for the files that hold a whole outside library.
set_target_properties(veriflash PROPERTIES UNITY_BUILD_MODE GROUP)
if(NOT PROJECT_IS_TOP_LEVEL)
  # The path of an edge is fast only when it is optimised and compiled as one.
  set_target_properties(veriflash PROPERTIES UNITY_BUILD ON)
  target_compile_options(veriflash PRIVATE $<$<CONFIG:>:-O2>)
endif()
foreach(source IN LISTS sources)
  if(NOT source MATCHES "/(core/format|report/json|core/part_file_reader)\\.cpp$")
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    # A bus layer stands apart, or its step, which inlines all that it sees, would take in the device.
    if(source MATCHES "/(bus[a-z_]*|output_stage|read_port|write_port)\\.cpp$")
      string(APPEND group _bus)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endif()
endforeach()
add_library(veriflash::veriflash ALIAS veriflash)
vf_strict(veriflash)
target_include_directories(veriflash PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:include>
                                     PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# Only the headers of these are used, so that the installed library needs nothing.
foreach(dependency fmt::fmt-header-only tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
  target_include_directories(veriflash SYSTEM PRIVATE
                             $<TARGET_PROPERTY:${dependency},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
# The archive also goes into shared libraries, yet its calls should stay direct and inlinable.
target_compile_options(veriflash PRIVATE -fno-semantic-interposition)
# A vector load of fields that were just stored one by one would stall, at every edge.
target_compile_options(veriflash PRIVATE -fno-tree-slp-vectorize)
set_target_properties(veriflash PROPERTIES POSITION_INDEPENDENT_CODE ON
                                           VISIBILITY_INLINES_HIDDEN ON
                                           ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# For our own benches, which also use the headers that are not installed.
add_library(vf_internal INTERFACE)
target_link_libraries(vf_internal INTERFACE veriflash)
target_include_directories(vf_internal INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
get_target_property(fmt_headers fmt::fmt-header-only INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(vf_internal SYSTEM INTERFACE ${fmt_headers})

include(${PROJECT_SOURCE_DIR}/cmake/Simulators.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Ghdl.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Package.cmake)
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  include(${PROJECT_SOURCE_DIR}/cmake/ThreadSanitizer.cmake)
endif()
