vf_add_test(cli vf_test_support)
add_dependencies(test_cli veriflash_cli veriflash_vpi)
target_compile_definitions(test_cli PRIVATE VF_PROGRAM="$<TARGET_FILE:veriflash_cli>")
