vf_add_test(cli vf_internal vf_verilator_runtime)
add_dependencies(test_cli veriflash_cli)
target_compile_definitions(test_cli PRIVATE VF_PROGRAM="$<TARGET_FILE:veriflash_cli>")
