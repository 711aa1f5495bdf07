vf_verilate(Vloop TOP vf_loop_bench LISTS ${PROJECT_SOURCE_DIR}/rtl/common/vf_common.f
            SOURCES vf_loop_bench.sv)
vf_add_test(harness Vloop vf_verilated)

add_test(NAME register_generator
         COMMAND ${CMAKE_COMMAND} -DGENERATOR=${PROJECT_SOURCE_DIR}/cmake/GenerateRegisters.cmake
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/register_generator_test.cmake)
