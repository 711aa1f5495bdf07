# veriflash_verilate(TARGET ...) is Verilator's verilate() with the shells, the models and the
# optimisation that they want. Call find_package(verilator) first.
function(veriflash_verilate target)
  verilate(${target} ${ARGN} INCLUDE_DIRS ${VERIFLASH_HDL_DIR} OPT_FAST -O2 OPT_GLOBAL -O2)
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES veriflash::veriflash)
endfunction()
