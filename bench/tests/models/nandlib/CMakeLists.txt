vf_add_test(nandlib vf_test_support)
