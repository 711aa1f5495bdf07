# Counts the lines that the models and the RTL run, for ci/coverage.

target_compile_options(veriflash PRIVATE --coverage -Og)
target_link_options(veriflash INTERFACE --coverage)
set_target_properties(veriflash PROPERTIES UNITY_BUILD ON)
if(TARGET veriflash_vpi)
  target_compile_options(veriflash_vpi PRIVATE --coverage -Og)
endif()
if(TARGET vf_verilator_runtime)
  get_directory_property(root DIRECTORY bench DEFINITION VERILATOR_ROOT)
  target_sources(vf_verilator_runtime PRIVATE ${root}/include/verilated_cov.cpp)
endif()
