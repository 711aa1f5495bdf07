# The programs that ci/bench needs. They are built only on request, as the target `perf`.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/perf)

add_executable(perf_measure measure.cpp)
add_executable(perf_start_up start_up.cpp)
target_link_libraries(perf_start_up PRIVATE veriflash)

# The command line twice more, with a tape in the place of veriflash::hdl::sync_at().
set(sync _ZN9veriflash3hdl7sync_atEm)
foreach(program perf_record perf_no_chip)
  add_executable(${program} sync_tape.cpp)
  target_link_libraries(${program} PRIVATE vf_commands vf_controllers ${rigs})
  target_link_options(${program} PRIVATE LINKER:--wrap=${sync})
  target_compile_definitions(${program} PRIVATE VF_SYNC_SYMBOL="${sync}")
endforeach()
target_compile_definitions(perf_record PRIVATE VF_RECORDING)
# As objects, the classes without a chip come before their namesakes in the rigs' archives.
foreach(rig IN LISTS rigs)
  string(REPLACE vf_rig_ vf_no_chip_ class ${rig})
  target_sources(perf_no_chip PRIVATE $<TARGET_OBJECTS:${class}>)
endforeach()

add_custom_target(perf)
foreach(program perf_measure perf_start_up perf_record perf_no_chip)
  vf_strict(${program})
  add_dependencies(perf ${program})
endforeach()
add_dependencies(perf veriflash_cli veriflash_vpi)
