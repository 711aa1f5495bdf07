vf_add_test(core vf_test_support vf_property)
