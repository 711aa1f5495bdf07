vf_add_test(nor vf_test_support vf_property)
