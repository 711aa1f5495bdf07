# How the build finds Verilator, and what it gives without one.

# The program as a build without Verilator links it, from the objects that are compiled anyway.
vf_add_controller_list(vf_no_controllers)
add_executable(veriflash_without_verilator)
target_link_libraries(veriflash_without_verilator PRIVATE vf_commands vf_no_controllers)
set_target_properties(veriflash_without_verilator PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

vf_add_test(without_verilator vf_test_support)
add_dependencies(test_without_verilator veriflash_without_verilator)
target_compile_definitions(test_without_verilator PRIVATE
                           VF_PROGRAM="$<TARGET_FILE:veriflash_without_verilator>")

if(VERIFLASH_HAS_VERILATOR)
  add_test(NAME configure
           COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERILATOR=${VERIFLASH_VERILATOR}
                   -DCOMPILER=${CMAKE_CXX_COMPILER} -P ${CMAKE_CURRENT_SOURCE_DIR}/configure_test.cmake)
endif()
