# The programs that ci/bench needs. They are built only on request, as the target `perf`.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/perf)

add_executable(perf_measure measure.cpp)
add_executable(perf_start_up start_up.cpp)
target_link_libraries(perf_start_up PRIVATE veriflash)

add_custom_target(perf)
foreach(program perf_measure perf_start_up)
  vf_strict(${program})
  add_dependencies(perf ${program})
endforeach()
add_dependencies(perf veriflash_cli veriflash_vpi)
