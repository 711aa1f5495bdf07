vf_add_test(disturb vf_test_support)
# The families' hosts give the same names to different things.
target_sources(test_disturb PRIVATE ../nand/host.cpp ../nor/host.cpp ../spinand/host.cpp)
set_target_properties(test_disturb PROPERTIES UNITY_BUILD OFF)
