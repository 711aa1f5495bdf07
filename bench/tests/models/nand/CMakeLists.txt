vf_add_test(nand vf_test_support vf_property)
