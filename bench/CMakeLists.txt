# The harness, the rigs and the command line. Each folder under rigs/ is found by itself, and is a
# library of its own.

find_package(ZLIB REQUIRED)
find_package(CLI11 REQUIRED)

set(bench_dir ${CMAKE_CURRENT_SOURCE_DIR})

vf_add_library(vf_fst fst vf_internal ZLIB::ZLIB)
target_include_directories(vf_fst PUBLIC ${bench_dir})
vf_add_library(vf_replay replay vf_fst)
vf_add_library(vf_harness harness vf_drivers vf_internal)
target_include_directories(vf_harness PUBLIC ${bench_dir})

# Only this library and the rigs see Verilator.
if(VERIFLASH_HAS_VERILATOR)
  include(${PROJECT_SOURCE_DIR}/cmake/Verilate.cmake)
  vf_add_library(vf_verilated harness/verilated vf_harness vf_fst vf_verilator_runtime)
  file(GLOB rig_lists CONFIGURE_DEPENDS rigs/*/CMakeLists.txt)
endif()

# vf_add_rig(X CLASS...) builds vf_rig_X from this folder, the driver X and those Verilated classes.
function(vf_add_rig core)
  vf_add_library(vf_rig_${core} . vf_driver_${core} ${ARGN} vf_verilated)
  # For ci/synth: the program veriflash_CLASS_netlist.
  foreach(class IN LISTS ARGN)
    if(TARGET ${class}_netlist)
      list(TRANSFORM ARGN REPLACE "^${class}$" ${class}_netlist OUTPUT_VARIABLE classes)
      set(rig vf_rig_${class}_netlist)
      vf_add_library(${rig} . vf_driver_${core} ${classes} vf_verilated)
      add_executable(veriflash_${class}_netlist)
      target_link_libraries(veriflash_${class}_netlist PRIVATE vf_commands vf_controllers ${rig}
                            $<FILTER:$<TARGET_PROPERTY:vf_controllers,RIGS>,EXCLUDE,^vf_rig_${core}$>)
      set_target_properties(${rig} veriflash_${class}_netlist PROPERTIES EXCLUDE_FROM_ALL ON
                            EXPORT_COMPILE_COMMANDS OFF
                            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/netlists)
    endif()
  endforeach()
endfunction()

# vf_add_controller_list(TARGET [X...]) defines cli/controllers.hpp's list with the rigs X. Its
# property RIGS names the libraries that a program must link beside it.
function(vf_add_controller_list target)
  set(declarations "")
  set(makers "")
  foreach(core IN LISTS ARGN)
    string(APPEND declarations "std::unique_ptr<Controller> make_${core}_controller();\n")
    string(APPEND makers "    all.push_back(make_${core}_controller());\n")
  endforeach()
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/cli/controllers.cpp.in ${target}.cpp @ONLY)
  add_library(${target} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(${target} PUBLIC vf_harness)
  vf_strict(${target})
  list(TRANSFORM ARGN PREPEND vf_rig_ OUTPUT_VARIABLE rigs)
  set_target_properties(${target} PROPERTIES RIGS "${rigs}")
endfunction()

set(cores "")
foreach(list_file IN LISTS rig_lists)
  get_filename_component(folder ${list_file} DIRECTORY)
  get_filename_component(core ${folder} NAME)
  add_subdirectory(${folder})
  file(GLOB controller CONFIGURE_DEPENDS ${folder}/controller.cpp)
  if(controller)
    list(APPEND cores ${core})
  endif()
endforeach()
vf_add_controller_list(vf_controllers ${cores})
get_target_property(rigs vf_controllers RIGS)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(vf_commands OBJECT ${cli_sources})
target_link_libraries(vf_commands PUBLIC vf_harness vf_replay PRIVATE CLI11::CLI11)
vf_strict(vf_commands)
add_executable(veriflash_cli)
target_link_libraries(veriflash_cli PRIVATE vf_commands vf_controllers ${rigs})
set_target_properties(veriflash_cli PROPERTIES OUTPUT_NAME veriflash
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# CLI11 takes three times as long to compile when it is optimised, and runs once.
set_source_files_properties(cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_DEFINITIONS VERIFLASH_VERSION="${PROJECT_VERSION}")

if(VERIFLASH_HAS_VERILATOR)
  add_subdirectory(perf EXCLUDE_FROM_ALL)
endif()

install(TARGETS veriflash_cli DESTINATION bin)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/rtl DESTINATION share/veriflash
        PATTERN formal EXCLUDE)
