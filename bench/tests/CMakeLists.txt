# Each folder here is one test program. Those under models/ need no simulator, and also run under
# the sanitizers.

find_package(Catch2 REQUIRED)
add_compile_options(-O0)  # Tests spend their time in the code under test, which is optimised.

add_library(vf_test_main INTERFACE)
target_include_directories(vf_test_main INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
if(Catch2_VERSION VERSION_LESS 3)
  add_library(vf_catch_main STATIC support/main.cpp)
  target_link_libraries(vf_catch_main PUBLIC Catch2::Catch2)
  target_link_libraries(vf_test_main INTERFACE vf_catch_main)
else()
  target_link_libraries(vf_test_main INTERFACE Catch2::Catch2WithMain)
endif()

add_library(vf_test_support STATIC support/probe.cpp support/vcd.cpp support/vectors.cpp)
target_link_libraries(vf_test_support PUBLIC vf_internal Catch2::Catch2)
target_include_directories(vf_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
set_source_files_properties(support/vectors.cpp PROPERTIES
                            COMPILE_DEFINITIONS VF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# vf_add_test(NAME [LIBRARY...]) builds the program test_NAME from this folder's .cpp files.
# Cases with the tag [verilator] are left out of a build without it.
function(vf_add_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE vf_test_main ${ARGN})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME ${name} COMMAND test_${name} ${case_filter})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endfunction()

# vf_add_icarus_test(NAME CORE TESTBENCH [OPTION...]) runs a controller against a shell on Icarus.
function(vf_add_icarus_test name core testbench)
  find_program(VERIFLASH_IVERILOG iverilog REQUIRED)
  find_program(VERIFLASH_VVP vvp REQUIRED)
  set(rtl ${PROJECT_SOURCE_DIR}/rtl)
  set(hdl ${PROJECT_SOURCE_DIR}/cxxmodels/hdl)
  set(vpi $<TARGET_FILE_DIR:veriflash_vpi>)
  if(TARGET test_${core}_ctrl)
    add_dependencies(test_${core}_ctrl veriflash_vpi)
  endif()
  add_test(NAME ${name}_build
           COMMAND ${VERIFLASH_IVERILOG} -g2012 -o ${name}.vvp ${ARGN} -I ${rtl}/${core}
                   -y ${rtl}/${core} -y ${rtl}/common -I ${hdl} -y ${hdl} -Y .sv -L ${vpi} -m veriflash
                   ${CMAKE_CURRENT_SOURCE_DIR}/${testbench})
  add_test(NAME ${name} COMMAND ${VERIFLASH_VVP} -M ${vpi} ${name}.vvp)
  set_tests_properties(${name}_build PROPERTIES FIXTURES_SETUP ${name})
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED ${name})
endfunction()

file(GLOB folders CONFIGURE_DEPENDS models/*/CMakeLists.txt)
if(VERIFLASH_BUILD_CLI)
  file(GLOB others CONFIGURE_DEPENDS */CMakeLists.txt)
  if(NOT VERIFLASH_HAS_VERILATOR)
    message(STATUS "The tests that need Verilator are left out")
    list(FILTER others EXCLUDE REGEX "/(ecc|harness|onfi_ctrl|package|simulators)/CMakeLists.txt$")
    set(case_filter "~[verilator]")
  endif()
  list(APPEND folders ${others})
endif()
foreach(list_file IN LISTS folders)
  get_filename_component(folder ${list_file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
add_subdirectory(support/property)
