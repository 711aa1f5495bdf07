vf_verilate(Vnor TOP vf_nor_bench LISTS ${PROJECT_SOURCE_DIR}/rtl/nor/vf_nor.f SOURCES vf_nor_bench.sv)
vf_add_rig(nor Vnor)
