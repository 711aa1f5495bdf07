vf_add_test(html vf_test_support)
