# Configures the project again and again in one folder, and builds nothing.

set(work ${CMAKE_CURRENT_BINARY_DIR}/configure)
file(REMOVE_RECURSE ${work})
unset(ENV{VERILATOR_ROOT})

# stand_in(NAME VERSION) makes NAME/bin/verilator, which is the real one under another version.
function(stand_in name version)
  file(WRITE ${work}/${name}/bin/verilator "#!/bin/sh\nunset VERILATOR_ROOT\n"
       "[ \"$1\" != --version ] || exec echo 'Verilator ${version}'\nexec '${VERILATOR}' \"$@\"\n")
  file(CHMOD ${work}/${name}/bin/verilator PERMISSIONS OWNER_READ OWNER_EXECUTE OWNER_WRITE)
endfunction()

# configure(PATH OPTION...) sets `said`, and `rules` to the build's commands.
function(configure path)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env PATH=${path} ${CMAKE_COMMAND} -G Ninja -S ${SOURCE}
                          -B ${work}/build -DCMAKE_CXX_COMPILER=${COMPILER} ${ARGN}
                  OUTPUT_VARIABLE said COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${work}/build/build.ninja rules)
  set(said "${said}" PARENT_SCOPE)
  set(rules "${rules}" PARENT_SCOPE)
endfunction()

function(expect behaviour variable wanted)
  string(FIND "${${variable}}" "${wanted}" position)
  if(position EQUAL -1)
    message(SEND_ERROR "${behaviour}: '${wanted}' is not in `${variable}`. CMake said:\n${said}")
  endif()
endfunction()

function(expect_verilator behaviour name)
  expect("${behaviour}" rules "${work}/${name}/bin/verilator --cc")
endfunction()

function(expect_no_verilator behaviour cause)
  expect("${behaviour}" said "${cause}, so veriflash is built without run, timing and regress")
  expect("${behaviour}" said "The tests that need Verilator are left out")
  foreach(product bin/veriflash lib/libveriflash.a lib/veriflash/veriflash.vpi tests/test_replay)
    expect("${behaviour}" rules "build ${product}:")
  endforeach()
  if(rules MATCHES "verilator --cc|verilated\\.cpp|vltstd")
    message(SEND_ERROR "${behaviour}: the build still has ${CMAKE_MATCH_0}")
  endif()
endfunction()

stand_in(one 5.100)
stand_in(two 5.200)
stand_in(old 4.228)
set(one ${work}/one/bin:$ENV{PATH})
set(two ${work}/two/bin:$ENV{PATH})

configure(${one})
expect_verilator("The first on PATH is taken" one)
configure(${two})
expect_verilator("A build folder follows the PATH" two)

set(before "${rules}")
stand_in(two 5.202)
configure(${two})
if(rules STREQUAL before)
  message(SEND_ERROR "An upgrade in place would rebuild nothing")
endif()

file(APPEND ${work}/build/CMakeCache.txt
     "//Path to a program.\nVERIFLASH_VERILATOR:FILEPATH=${work}/two/bin/verilator\n")
configure(${one})
expect_verilator("What an earlier release found is forgotten" one)

set(ENV{VERILATOR_ROOT} ${work}/two)
configure(${one})
expect_verilator("VERILATOR_ROOT comes before the PATH" two)
unset(ENV{VERILATOR_ROOT})

configure(${one} -DVERIFLASH_VERILATOR=${work}/two/bin/verilator)
configure(${one})
expect_verilator("A choice by hand stays" two)

stand_in(unnumbered "rev UNKNOWN")
configure(${work}/unnumbered/bin:$ENV{PATH} -UVERIFLASH_VERILATOR)
expect_verilator("A build that does not know its number is taken" unnumbered)

configure(${work}/old/bin:$ENV{PATH} -UVERIFLASH_VERILATOR)
expect_no_verilator("An old Verilator is not used" "older than 5.006")
# The compiler and the other tools are in the cache by now.
configure(${work}/nothing)
expect_no_verilator("Verilator is not needed" "Verilator is not on the PATH")
configure(${one} -DVERIFLASH_USE_VERILATOR=OFF)
expect_no_verilator("Verilator can be turned off" "VERIFLASH_USE_VERILATOR is off")

file(REMOVE_RECURSE ${work})
