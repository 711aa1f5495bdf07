vf_add_test(fst vf_fst vf_test_support)
