vf_add_test(simulators vf_test_support)
add_dependencies(test_simulators veriflash_vpi)
set_source_files_properties(simulator.cpp PROPERTIES
                            COMPILE_DEFINITIONS VF_BUILD_DIR="${PROJECT_BINARY_DIR}")
