# vf_verilator_runtime: Verilator's own library, compiled once for all our tops. Its files,
# definitions and libraries differ between releases, so they are taken from the makefile of a small
# top that uses the same features as ours: DPI, FST waves and, for ci/coverage, line counts.
#
# The target's property VERILATE_COMMAND is the command for a top that fits it, and RELEASE_FILE is a
# file that changes when Verilator does.

include(${CMAKE_CURRENT_LIST_DIR}/ReadVerilated.cmake)
find_program(VERIFLASH_MAKE NAMES gmake make REQUIRED)
mark_as_advanced(VERIFLASH_MAKE)

function(vf_add_verilator_runtime)
  set(verilate ${VERIFLASH_VERILATOR} --cc --no-timing --trace-fst)
  set(probe ${CMAKE_CURRENT_BINARY_DIR}/verilator_probe)
  file(REMOVE_RECURSE ${probe})
  file(WRITE ${probe}/probe.sv
       "module probe; import \"DPI-C\" function void call(); initial call(); endmodule\n")
  if(VERIFLASH_COVERAGE)
    set(counting --coverage-line)
  endif()
  execute_process(COMMAND ${verilate} ${counting} --Mdir . probe.sv WORKING_DIRECTORY ${probe}
                  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  vf_read_verilated(root ${probe} Vprobe "'$(VERILATOR_ROOT)'")
  vf_read_verilated(sources ${probe} Vprobe "$(VM_GLOBAL_FAST) $(VM_GLOBAL_SLOW)")
  vf_read_verilated(definitions ${probe} Vprobe "$(filter -D%,$(CPPFLAGS))")
  vf_read_verilated(libraries ${probe} Vprobe "$(LDLIBS)")
  list(TRANSFORM sources REPLACE ".+" "${root}/include/\\0.cpp")

  file(WRITE ${probe}/empty.cpp "int main() {}\n")
  try_compile(vf_verilator_links ${probe}/link ${probe}/empty.cpp LINK_LIBRARIES ${libraries})
  if(NOT vf_verilator_links)
    list(JOIN libraries " " wanted)
    message(FATAL_ERROR "${VERIFLASH_VERILATOR_RELEASE} links with ${wanted}, and one of these is "
                        "missing. On Debian: apt-get install zlib1g-dev liblz4-dev")
  endif()

  # A package's files keep their old dates, so an upgrade in place shows in nothing but the version.
  set(release ${CMAKE_CURRENT_BINARY_DIR}/verilator_release.txt)
  file(CONFIGURE OUTPUT ${release} CONTENT "${VERIFLASH_VERILATOR_RELEASE}\n")
  string(MD5 fingerprint "${VERIFLASH_VERILATOR_RELEASE}")

  add_library(vf_verilator_runtime STATIC ${sources})
  target_include_directories(vf_verilator_runtime SYSTEM PUBLIC ${root}/include ${root}/include/vltstd)
  target_compile_definitions(vf_verilator_runtime PUBLIC ${definitions} VF_VERILATOR=${fingerprint})
  target_compile_options(vf_verilator_runtime PRIVATE -O1 -w)
  target_link_libraries(vf_verilator_runtime PUBLIC ${libraries})
  set_target_properties(vf_verilator_runtime PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF
                        VERILATE_COMMAND "${verilate}" RELEASE_FILE ${release})
endfunction()

vf_add_verilator_runtime()
