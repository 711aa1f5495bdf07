# The forms of the library that simulators load at run time.

function(vf_loadable target)
  vf_strict(${target})
  # The library's exit handler must outlive a simulator that unloads it.
  target_link_options(${target} PRIVATE LINKER:-z,nodelete LINKER:-Bsymbolic)
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL $<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>)
endfunction()

# Standard DPI alone, for commercial simulators.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
file(CONFIGURE OUTPUT dpi.map CONTENT "{ global: vf_dpi_*; local: *; };\n")
add_library(veriflash_dpi SHARED ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
vf_loadable(veriflash_dpi)
target_link_libraries(veriflash_dpi PRIVATE veriflash)
target_link_options(veriflash_dpi PRIVATE LINKER:--undefined=vf_dpi_open
                    LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/dpi.map)
set_target_properties(veriflash_dpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
install(TARGETS veriflash_dpi DESTINATION lib)

find_path(VERIFLASH_ICARUS_INCLUDE iverilog/vpi_user.h)
mark_as_advanced(VERIFLASH_ICARUS_INCLUDE)
if(VERIFLASH_ICARUS_INCLUDE)
  add_library(veriflash_vpi MODULE vpi/vpi.cpp)
  vf_loadable(veriflash_vpi)
  target_link_libraries(veriflash_vpi PRIVATE vf_internal)
  target_link_options(veriflash_vpi PRIVATE LINKER:--exclude-libs,ALL)
  target_include_directories(veriflash_vpi SYSTEM PRIVATE ${VERIFLASH_ICARUS_INCLUDE}/iverilog)
  set_target_properties(veriflash_vpi PROPERTIES OUTPUT_NAME veriflash PREFIX "" SUFFIX .vpi
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/veriflash)
  install(TARGETS veriflash_vpi DESTINATION lib/veriflash)
else()
  message(STATUS "Icarus Verilog is not installed, so veriflash.vpi will not be built")
endif()
