vf_verilate(Vqspi TOP vf_qspi_bench LISTS ${PROJECT_SOURCE_DIR}/rtl/qspi/vf_qspi.f
            SOURCES vf_qspi_bench.sv)
vf_add_rig(qspi Vqspi)
