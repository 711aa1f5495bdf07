set(design TOP vf_onfi_bench LISTS ${PROJECT_SOURCE_DIR}/rtl/onfi/vf_onfi.f SOURCES vf_onfi_bench.sv)
vf_verilate(Vonfi ${design} PARAMETERS IO_WIDTH=8 ECC_BITS=8 ECC_PAGE_BYTES=4096)
vf_verilate(Vonfi_x16 ${design} PARAMETERS IO_WIDTH=16 ECC_BITS=4 ECC_PAGE_BYTES=2048)
vf_add_rig(onfi Vonfi Vonfi_x16)
