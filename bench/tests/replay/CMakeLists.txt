vf_add_test(replay vf_replay vf_property vf_controllers $<TARGET_PROPERTY:vf_controllers,RIGS>)
add_dependencies(test_replay veriflash_cli)
target_compile_definitions(test_replay PRIVATE VF_PROGRAM="$<TARGET_FILE:veriflash_cli>"
                           VF_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples/")
