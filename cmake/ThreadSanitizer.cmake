# The models once more, for the tests that run users' benches under ThreadSanitizer.

get_target_property(tsan_sources veriflash SOURCES)
add_library(veriflash_tsan STATIC EXCLUDE_FROM_ALL ${tsan_sources})
add_dependencies(veriflash_tsan veriflash)  # They share a generated source.
target_include_directories(veriflash_tsan SYSTEM PRIVATE
                           $<TARGET_PROPERTY:veriflash,INCLUDE_DIRECTORIES>)
target_compile_options(veriflash_tsan PRIVATE -fsanitize=thread -O0 -g1)
set_target_properties(veriflash_tsan PROPERTIES UNITY_BUILD_MODE GROUP POSITION_INDEPENDENT_CODE ON
                                                EXPORT_COMPILE_COMMANDS OFF)
