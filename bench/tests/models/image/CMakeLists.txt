vf_add_test(image vf_test_support vf_property)
