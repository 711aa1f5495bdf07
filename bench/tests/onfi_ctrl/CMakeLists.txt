# The rigs have the BCH engine and one chip, so this top has four chips and no engine.
vf_verilate(Vonfi_four TOP vf_onfi_bench LISTS ${PROJECT_SOURCE_DIR}/rtl/onfi/vf_onfi.f
            SOURCES ${PROJECT_SOURCE_DIR}/bench/rigs/onfi/vf_onfi_bench.sv PARAMETERS CHIPS=4)
vf_add_test(onfi_ctrl vf_rig_onfi Vonfi_four vf_test_support vf_bch_reference)
