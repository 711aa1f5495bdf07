if(VERIFLASH_HAS_VERILATOR)
  vf_add_test(qspi_ctrl vf_rig_qspi vf_test_support)
endif()
vf_add_icarus_test(qspi_pads qspi pads_tb.sv)
