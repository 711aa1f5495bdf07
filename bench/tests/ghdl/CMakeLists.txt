vf_add_test(ghdl vf_test_support)
target_sources(test_ghdl PRIVATE ../simulators/script.cpp ../simulators/simulator.cpp)
target_compile_definitions(test_ghdl PRIVATE VF_BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(test_ghdl veriflash_cli veriflash_ghdl veriflash_vpi)
