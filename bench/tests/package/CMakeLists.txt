# The installed package, used from outside the tree as a user would.

set(check ${CMAKE_CURRENT_SOURCE_DIR}/check)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/run)
list(FILTER examples EXCLUDE REGEX "/cocotb/run$")  # It needs Python; ci/simulators runs it.
foreach(script IN LISTS examples)
  string(REGEX REPLACE "^.*/([^/]+)/run$" "\\1" name ${script})
  add_test(NAME example_${name} COMMAND ${check} ${PROJECT_BINARY_DIR} example ${name})
endforeach()
add_test(NAME debian_package COMMAND ${check} ${PROJECT_BINARY_DIR} debian)
