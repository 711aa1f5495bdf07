vf_add_test(qspi_ctrl vf_rig_qspi vf_test_support)

find_program(VERIFLASH_IVERILOG iverilog)
find_program(VERIFLASH_VVP vvp)
if(TARGET veriflash_vpi AND VERIFLASH_IVERILOG AND VERIFLASH_VVP)
  set(rtl ${PROJECT_SOURCE_DIR}/rtl)
  set(hdl ${PROJECT_SOURCE_DIR}/cxxmodels/hdl)
  set(vpi $<TARGET_FILE_DIR:veriflash_vpi>)
  add_test(NAME qspi_pads_build
           COMMAND ${VERIFLASH_IVERILOG} -g2012 -o pads_tb.vvp ${CMAKE_CURRENT_SOURCE_DIR}/pads_tb.sv
                   -y ${rtl}/qspi -y ${rtl}/common -I ${rtl}/qspi -y ${hdl} -Y .sv -I ${hdl}
                   -L ${vpi} -m veriflash)
  add_test(NAME qspi_pads COMMAND ${VERIFLASH_VVP} -M ${vpi} pads_tb.vvp)
  set_tests_properties(qspi_pads_build PROPERTIES FIXTURES_SETUP qspi_pads)
  set_tests_properties(qspi_pads PROPERTIES FIXTURES_REQUIRED qspi_pads)
endif()
