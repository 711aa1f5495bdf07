if(VERIFLASH_HAS_VERILATOR)
  vf_add_test(nor_ctrl vf_rig_nor vf_test_support)
endif()
vf_add_icarus_test(nor_boot_words nor vf_nor_boot_tb.sv)
vf_add_icarus_test(nor_boot_bytes nor vf_nor_boot_tb.sv
                   -Pvf_nor_boot_tb.CLK_HZ=12500000 -Pvf_nor_boot_tb.BYTE_MODE=1)
