# make SIM=icarus, or make SIM=verilator
SIM ?= icarus
SIM_BUILD = sim_build/$(SIM)
VERILOG_SOURCES = $(CURDIR)/top.sv
COCOTB_TOPLEVEL = top
COCOTB_TEST_MODULES = test_flash

ifeq ($(SIM),verilator)
  # Without --timing the chip has no timers, and its outputs stand still.
  COMPILE_ARGS += --timing $(shell veriflash flags verilator)
else
  COMPILE_ARGS += $(shell veriflash flags iverilog)
  SIM_ARGS += $(shell veriflash flags vvp)
endif

include $(shell cocotb-config --makefiles)/Makefile.sim
