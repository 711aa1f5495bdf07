# find_package(veriflash) gives the target veriflash::veriflash, the folder of the shells in
# VERIFLASH_HDL_DIR, and veriflash_verilate().

include(${CMAKE_CURRENT_LIST_DIR}/veriflashTargets.cmake)
get_filename_component(VERIFLASH_HDL_DIR ${CMAKE_CURRENT_LIST_DIR}/../../../share/veriflash/hdl
                       ABSOLUTE)
include(${CMAKE_CURRENT_LIST_DIR}/VeriflashVerilate.cmake)
