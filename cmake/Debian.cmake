# `cpack` in the build folder makes a Debian package. Set CPACK_PACKAGE_CONTACT to your own name
# if you hand it on.

install(FILES README.md DESTINATION share/doc/veriflash)
install(DIRECTORY docs examples DESTINATION share/doc/veriflash USE_SOURCE_PERMISSIONS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The veriflash maintainers" CACHE STRING "The package's Maintainer field")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "verilator | iverilog | ghdl, g++, make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS gtkwave)
set(CPACK_STRIP_FILES ON)
include(CPack)
