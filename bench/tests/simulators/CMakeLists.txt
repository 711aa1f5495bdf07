vf_add_test(simulators vf_test_support)
add_dependencies(test_simulators veriflash_vpi veriflash_tsan)
target_compile_definitions(test_simulators PRIVATE VF_BUILD_DIR="${PROJECT_BINARY_DIR}"
                           VF_COMPILER="${CMAKE_CXX_COMPILER}"
                           VF_TSAN_LIBRARY="$<TARGET_FILE:veriflash_tsan>")
