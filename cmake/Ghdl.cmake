# The VHDL shells, and the library that GHDL loads for them. Neither needs GHDL to build.

file(CONFIGURE OUTPUT ghdl.map CONTENT "{ global: vf_ghdl_*; local: *; };\n")
add_library(veriflash_ghdl MODULE vhdl/binding.cpp vhdl/design.cpp vhdl/ghdl.cpp)
vf_loadable(veriflash_ghdl)
target_link_libraries(veriflash_ghdl PRIVATE vf_internal)
target_link_options(veriflash_ghdl PRIVATE
                    LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/ghdl.map)
set_target_properties(veriflash_ghdl PROPERTIES PREFIX ""
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/veriflash)
install(TARGETS veriflash_ghdl DESTINATION lib/veriflash)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/veriflash)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/vhdl ${PROJECT_BINARY_DIR}/share/veriflash/vhdl SYMBOLIC)
install(DIRECTORY vhdl DESTINATION share/veriflash FILES_MATCHING PATTERN *.vhd)
