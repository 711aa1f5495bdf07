# Counts the lines that the models and the RTL run, for ci/coverage.

target_compile_options(veriflash PRIVATE --coverage -Og)
target_link_options(veriflash INTERFACE --coverage)
set_target_properties(veriflash PROPERTIES UNITY_BUILD ON)
if(TARGET veriflash_vpi)
  target_compile_options(veriflash_vpi PRIVATE --coverage -Og)
endif()
if(TARGET vf_verilated)
  target_compile_definitions(vf_verilated PRIVATE VF_COUNTS="${PROJECT_BINARY_DIR}/counts")
endif()
