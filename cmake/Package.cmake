# Installs the models, and makes the build folder look like an installation. The folders are fixed
# (bin, include, lib, share/veriflash), so that each can be found from any other after a move.

include(CMakePackageConfigHelpers)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/veriflash)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/hdl ${PROJECT_BINARY_DIR}/share/veriflash/hdl SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/waves ${PROJECT_BINARY_DIR}/share/veriflash/waves SYMBOLIC)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include SYMBOLIC)

set(VERIFLASH_HDL_DIR ${CMAKE_CURRENT_SOURCE_DIR}/hdl CACHE INTERNAL "The shells")
include(${PROJECT_SOURCE_DIR}/cmake/VeriflashVerilate.cmake)

install(TARGETS veriflash EXPORT veriflash DESTINATION lib)
install(DIRECTORY include/veriflash DESTINATION include)
install(DIRECTORY hdl DESTINATION share/veriflash FILES_MATCHING PATTERN *.sv PATTERN *.svh)
install(DIRECTORY parts ${PROJECT_SOURCE_DIR}/waves DESTINATION share/veriflash)
install(EXPORT veriflash NAMESPACE veriflash:: FILE veriflashTargets.cmake
        DESTINATION lib/cmake/veriflash)
write_basic_package_version_file(veriflashConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/veriflashConfig.cmake
              ${PROJECT_SOURCE_DIR}/cmake/VeriflashVerilate.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/veriflashConfigVersion.cmake
        DESTINATION lib/cmake/veriflash)
