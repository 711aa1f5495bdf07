# The reference is a library of its own, for the ONFI controller's tests too.
add_library(vf_bch_reference STATIC reference/bch.cpp)
target_include_directories(vf_bch_reference PUBLIC ..)
target_compile_options(vf_bch_reference PRIVATE -O1)

set(engine TOP vf_bch LISTS ${PROJECT_SOURCE_DIR}/rtl/ecc/vf_bch.f)
vf_verilate(Vbch_full ${engine})
vf_verilate(Vbch_small ${engine} PARAMETERS MAX_T=4 MAX_PAGE_BYTES=2048)

vf_add_test(ecc vf_bch_reference vf_property vf_verilated Vbch_full Vbch_small)
set_source_files_properties(engine.cpp PROPERTIES COMPILE_OPTIONS -O1)
