# Each case builds a simulation, so the program runs as two tests, side by side.
set(case_filter --filenames-as-tags "~[#cpp_benches_test]")
vf_add_test(simulators vf_test_support)
add_test(NAME simulators_cpp COMMAND test_simulators --filenames-as-tags "[#cpp_benches_test]")
set_tests_properties(simulators_cpp PROPERTIES TIMEOUT 900)
add_dependencies(test_simulators veriflash_vpi veriflash_tsan)
target_compile_definitions(test_simulators PRIVATE VF_BUILD_DIR="${PROJECT_BINARY_DIR}"
                           VF_COMPILER="${CMAKE_CXX_COMPILER}"
                           VF_TSAN_LIBRARY="$<TARGET_FILE:veriflash_tsan>")
