# vf_verilate(CLASS TOP module [LISTS x.f...] [SOURCES x.sv...] [PARAMETERS NAME=VALUE...])
#
# Makes the static library CLASS, which holds the Verilated class of that name ("CLASS.h"). The
# shells are found by their module names. Verilator runs at build time, and only for the libraries
# that are built. Where ci/synth has left netlists/CLASS.v in the build folder, CLASS_netlist is the
# same class with that netlist in place of the controller's RTL. Likewise CLASS_mutants, where
# ci/mutate has left mutants/CLASS.v.

include(${CMAKE_CURRENT_LIST_DIR}/VerilatorRuntime.cmake)

# Appends the files that a .f list names, and the headers beside it, to the variable `files`.
function(vf_read_file_list list_file)
  get_filename_component(folder ${list_file} DIRECTORY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_file})
  file(GLOB headers CONFIGURE_DEPENDS ${folder}/*.vh)
  list(APPEND files ${headers})
  file(STRINGS ${list_file} lines)
  foreach(line IN LISTS lines)
    if(line MATCHES "^([^-+/ ][^ ]*)")
      get_filename_component(file ${CMAKE_MATCH_1} ABSOLUTE BASE_DIR ${folder})
      list(APPEND files ${file})
    endif()
  endforeach()
  set(files ${files} PARENT_SCOPE)
endfunction()

function(vf_add_verilated_library target class)
  cmake_parse_arguments(arg "" "TOP;NETLIST;MUTANTS" "LISTS;SOURCES;PARAMETERS" ${ARGN})
  list(TRANSFORM arg_PARAMETERS PREPEND -G OUTPUT_VARIABLE options)
  set(files ${arg_NETLIST} ${arg_MUTANTS})
  # Verilator sets its triggers a byte at a time, and a vector load of them would stall.
  set(optimisation -O3 -fno-tree-vectorize)
  if(files)
    # Verilator keeps the first module of a name, so the netlist wins over the RTL.
    list(APPEND options -Wno-MODDUP -Wno-UNOPTFLAT -Wno-lint)
  endif()
  if(arg_NETLIST)
    list(APPEND options -DVF_NETLIST)
    set(optimisation -O0)  # It is large, and runs for a moment.
  elseif(VERIFLASH_COVERAGE)
    list(APPEND options --coverage-line)
    set(optimisation -O1)
  endif()
  foreach(list_file IN LISTS arg_LISTS)
    get_filename_component(list_file ${list_file} ABSOLUTE)
    vf_read_file_list(${list_file})
  endforeach()
  foreach(file IN LISTS arg_SOURCES)
    get_filename_component(file ${file} ABSOLUTE)
    list(APPEND files ${file})
  endforeach()
  list(REMOVE_DUPLICATES files)

  set(hdl ${PROJECT_SOURCE_DIR}/cxxmodels/hdl)
  file(GLOB shared CONFIGURE_DEPENDS ${hdl}/*.sv ${hdl}/*.svh ${hdl}/*.vh)
  # A bench top moves the controller's counters to skip idle clocks. ci/lint sees the RTL alone.
  list(APPEND options -Wno-MULTIDRIVEN -y ${hdl})
  foreach(file IN LISTS files)
    get_filename_component(folder ${file} DIRECTORY)
    if(NOT -I${folder} IN_LIST options)
      list(APPEND options -I${folder})
    endif()
  endforeach()
  set(modules ${files})
  list(FILTER modules EXCLUDE REGEX "\\.s?vh$")

  set(out ${CMAKE_CURRENT_BINARY_DIR}/${target})
  set(gather ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/GatherVerilated.cmake)
  get_target_property(verilate vf_verilator_runtime VERILATE_COMMAND)
  get_target_property(release vf_verilator_runtime RELEASE_FILE)
  add_custom_command(
    OUTPUT ${out}/fast.cpp ${out}/slow.cpp ${out}/${class}.h
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${out}
    COMMAND ${verilate} -O3 --timescale 1ps/1ps --no-trace-params --x-assign fast --output-split 0
            --Mdir ${out} --prefix ${class} --top-module ${arg_TOP} ${options} ${modules}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${out} -DCLASS=${class} -DVERIFLASH_MAKE=${VERIFLASH_MAKE}
            -P ${gather}
    DEPENDS ${files} ${shared} ${gather} ${release}
    COMMENT "Verilating ${target}"
    VERBATIM)
  add_library(${target} STATIC ${out}/fast.cpp ${out}/slow.cpp)
  target_include_directories(${target} SYSTEM PUBLIC ${out})
  target_link_libraries(${target} PUBLIC vf_verilator_runtime veriflash)
  target_compile_options(${target} PRIVATE -w)
  set_source_files_properties(${out}/fast.cpp PROPERTIES COMPILE_OPTIONS "${optimisation}")
  set_source_files_properties(${out}/slow.cpp PROPERTIES COMPILE_OPTIONS -O0)
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
endfunction()

function(vf_verilate class)
  vf_add_verilated_library(${class} ${class} ${ARGN})
  set(folders netlists mutants)
  set(variants NETLIST MUTANTS)
  foreach(folder variant IN ZIP_LISTS folders variants)
    file(GLOB netlist CONFIGURE_DEPENDS ${PROJECT_BINARY_DIR}/${folder}/${class}.v)
    if(netlist)
      string(TOLOWER ${variant} suffix)
      vf_add_verilated_library(${class}_${suffix} ${class} ${variant} ${netlist} ${ARGN})
      set_target_properties(${class}_${suffix} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
  endforeach()
endfunction()
