# The controllers' drivers, a library for each folder. They link neither Verilator nor the models, so
# that firmware can take them as they are.

set(generated_dir ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(register_generator ${PROJECT_SOURCE_DIR}/cmake/GenerateRegisters.cmake)

vf_add_library(vf_drivers .)
target_include_directories(vf_drivers PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(vf_drivers SYSTEM PUBLIC ${generated_dir})

add_custom_target(register_docs COMMENT "The register tables in docs/ are up to date")
file(GLOB register_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*/vf_*_regs.vh)
foreach(registers IN LISTS register_files)
  string(REGEX REPLACE "^.*/vf_(.*)_regs\\.vh$" "\\1" core ${registers})
  set(generate ${CMAKE_COMMAND} -DREGISTERS=${registers})

  file(GLOB driver_sources CONFIGURE_DEPENDS ${core}/*.cpp)
  if(driver_sources)
    set(header ${generated_dir}/drivers/${core}/regs.hpp)
    add_custom_command(OUTPUT ${header} COMMAND ${generate} -DHEADER=${header} -P ${register_generator}
                       DEPENDS ${registers} ${register_generator} VERBATIM)
    vf_add_library(vf_driver_${core} ${core} vf_drivers)
    target_sources(vf_driver_${core} PRIVATE ${header})
  endif()

  set(page ${PROJECT_SOURCE_DIR}/docs/${core}-controller.md)
  add_custom_target(register_docs_${core}
                    COMMAND ${generate} -DDOCS=${page} -P ${register_generator} VERBATIM)
  add_dependencies(register_docs register_docs_${core})
  add_test(NAME ${core}_register_docs
           COMMAND ${generate} -DDOCS=${page} -DCHECK=ON -P ${register_generator})
endforeach()

install(DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} ${generated_dir}/drivers DESTINATION share/veriflash
        PATTERN CMakeLists.txt EXCLUDE)
