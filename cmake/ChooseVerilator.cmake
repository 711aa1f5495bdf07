# Sets VERIFLASH_HAS_VERILATOR, and with it VERIFLASH_VERILATOR to the program: the one given with
# -D, else that of $VERILATOR_ROOT, else the first on PATH. It is looked for each time CMake runs,
# so a build folder follows the PATH.

# Older build folders hold the result of a search, which is nobody's choice.
get_property(origin CACHE VERIFLASH_VERILATOR PROPERTY HELPSTRING)
if(origin STREQUAL "Path to a program.")
  unset(VERIFLASH_VERILATOR CACHE)
endif()

if(VERIFLASH_USE_VERILATOR AND NOT VERIFLASH_VERILATOR)
  set(root_bin "")
  if(NOT "$ENV{VERILATOR_ROOT}" STREQUAL "")
    set(root_bin "$ENV{VERILATOR_ROOT}/bin")
  endif()
  find_program(first_verilator verilator PATHS ${root_bin} ENV PATH NO_DEFAULT_PATH NO_CACHE)
  set(VERIFLASH_VERILATOR ${first_verilator})
endif()

set(VERIFLASH_HAS_VERILATOR OFF)
if(NOT VERIFLASH_USE_VERILATOR)
  set(lack "VERIFLASH_USE_VERILATOR is off")
elseif(NOT VERIFLASH_VERILATOR)
  set(lack "Verilator is not on the PATH")
else()
  execute_process(COMMAND ${VERIFLASH_VERILATOR} --version OUTPUT_VARIABLE banner
                  ERROR_VARIABLE banner RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "'${VERIFLASH_VERILATOR} --version' fails. Mend that Verilator, "
                        "or configure with -DVERIFLASH_USE_VERILATOR=OFF.\n${banner}")
  endif()
  string(STRIP "${banner}" VERIFLASH_VERILATOR_RELEASE)
  # Some packaged builds do not know their number.
  if(banner MATCHES "Verilator ([0-9]+\\.[0-9]+)" AND CMAKE_MATCH_1 VERSION_LESS 5.006)
    set(lack "${VERIFLASH_VERILATOR} is Verilator ${CMAKE_MATCH_1}, older than 5.006")
  else()
    set(VERIFLASH_HAS_VERILATOR ON)
    message(STATUS "Using ${VERIFLASH_VERILATOR}: ${VERIFLASH_VERILATOR_RELEASE}")
  endif()
endif()
if(NOT VERIFLASH_HAS_VERILATOR)
  message(STATUS "${lack}, so veriflash is built without run, timing and regress")
endif()
