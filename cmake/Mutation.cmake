# What ci/mutate and ci/coverage need of the test programs.

add_library(vf_test_hooks OBJECT bench/tests/support/hooks.cpp)
target_link_libraries(vf_test_hooks PRIVATE vf_internal)
target_compile_options(vf_test_hooks PRIVATE -O0)
foreach(program nand spinand nor verdict)
  target_sources(test_${program} PRIVATE $<TARGET_OBJECTS:vf_test_hooks>)
endforeach()

# vf_with_mutants(TARGET) makes TARGET_mutants, if TARGET links a Verilated class that has mutants
# (see Verilate.cmake), directly or not. The programs go to mutants/ in the build folder.
function(vf_with_mutants target)
  if(NOT TARGET ${target} OR TARGET ${target}_mutants)
    return()
  endif()
  get_property(originals TARGET ${target} PROPERTY LINK_LIBRARIES)
  set(libraries "")
  foreach(library IN LISTS originals)
    vf_with_mutants(${library})
    if(TARGET ${library}_mutants)
      string(APPEND library _mutants)
    endif()
    list(APPEND libraries ${library})
  endforeach()
  if("${libraries}" STREQUAL "${originals}")
    return()
  endif()

  foreach(property TYPE SOURCES SOURCE_DIR COMPILE_OPTIONS)
    get_property(${property} TARGET ${target} PROPERTY ${property})
  endforeach()
  list(TRANSFORM SOURCES PREPEND ${SOURCE_DIR}/ REGEX "^[^/]")
  set(copy ${target}_mutants)
  if(TYPE STREQUAL EXECUTABLE)
    add_executable(${copy} EXCLUDE_FROM_ALL ${SOURCES})
  else()
    add_library(${copy} STATIC EXCLUDE_FROM_ALL ${SOURCES})
  endif()
  target_link_libraries(${copy} PUBLIC ${libraries})
  set_target_properties(${copy} PROPERTIES COMPILE_OPTIONS "${COMPILE_OPTIONS}" OUTPUT_NAME ${target}
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/mutants
                        EXPORT_COMPILE_COMMANDS OFF)
endfunction()

foreach(program test_onfi_ctrl test_qspi_ctrl test_nor_ctrl)
  vf_with_mutants(${program})
endforeach()
