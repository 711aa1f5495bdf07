vf_add_test(merge vf_test_support)
