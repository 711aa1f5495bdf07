"""Reads a NAND chip's ID. The test fails if the chip finds an error."""

import contextlib

import cocotb
from cocotb.triggers import Timer


@contextlib.asynccontextmanager
async def no_chip_errors(flash):
    """Fails the test if this shell finds an error inside the `async with`."""
    before = int(flash.error_count.value)
    yield
    await Timer(1001, "ns")  # A chip judges its last edge within 1 us.
    errors = int(flash.error_count.value) - before
    assert errors == 0, f"the chip found {errors} error(s)"


async def write(dut, latch, byte):
    pulse_ps = int(cocotb.plusargs.get("pulse_ps", 10000))
    latch.value = 1
    dut.to_chip.value = byte
    dut.host_drives.value = 1
    await Timer(20, "ns")
    dut.we_n.value = 0
    await Timer(pulse_ps, "ps")
    dut.we_n.value = 1
    await Timer(20, "ns")
    latch.value = 0
    dut.host_drives.value = 0


@cocotb.test()
async def read_id(dut):
    for pin in (dut.ce_n, dut.we_n, dut.re_n):
        pin.value = 1
    for pin in (dut.cle, dut.ale, dut.host_drives, dut.to_chip):
        pin.value = 0
    await Timer(100, "ns")

    async with no_chip_errors(dut.flash):
        dut.ce_n.value = 0
        await write(dut, dut.cle, 0x90)
        await write(dut, dut.ale, 0x00)
        await Timer(100, "ns")
        dut.re_n.value = 0
        await Timer(30, "ns")
        maker = int(dut.from_chip.value)
        dut.re_n.value = 1
        cocotb.log.info("the maker is %02Xh", maker)
        assert maker == 0xC2
