vf_add_test(nor_ctrl vf_rig_nor vf_test_support)

find_program(VERIFLASH_IVERILOG iverilog REQUIRED)
find_program(VERIFLASH_VVP vvp REQUIRED)
set(rtl ${PROJECT_SOURCE_DIR}/rtl)
set(hdl ${PROJECT_SOURCE_DIR}/cxxmodels/hdl)
set(vpi $<TARGET_FILE_DIR:veriflash_vpi>)
add_dependencies(test_nor_ctrl veriflash_vpi)

function(vf_add_nor_boot_test name clock_hz byte_mode)
  add_test(NAME ${name}_build
           COMMAND ${VERIFLASH_IVERILOG} -g2012 -o ${name}.vvp -Pvf_nor_boot_tb.CLK_HZ=${clock_hz}
                   -Pvf_nor_boot_tb.BYTE_MODE=${byte_mode} -I ${rtl}/nor -y ${rtl}/nor -y ${rtl}/common
                   -I ${hdl} -y ${hdl} -Y .sv -L ${vpi} -m veriflash
                   ${CMAKE_CURRENT_SOURCE_DIR}/vf_nor_boot_tb.sv)
  add_test(NAME ${name} COMMAND ${VERIFLASH_VVP} -M ${vpi} ${name}.vvp)
  set_tests_properties(${name}_build PROPERTIES FIXTURES_SETUP ${name})
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED ${name})
endfunction()

vf_add_nor_boot_test(nor_boot_words 100000000 0)
vf_add_nor_boot_test(nor_boot_bytes 12500000 1)
