vf_add_test(chip vf_test_support vf_property)
