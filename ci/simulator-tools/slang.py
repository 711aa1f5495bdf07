"""Compiles SystemVerilog with slang, whose command line it takes. Exits 1 on any complaint."""

import shlex
import sys

from pyslang.driver import Driver


def compiles(arguments: list[str]) -> bool:
    driver = Driver()
    driver.addStandardArgs()
    return bool(
        driver.parseCommandLine(shlex.join(["slang", *arguments]))
        and driver.processOptions()
        and driver.parseAllSources()
        and driver.runFullCompilation(quiet=True)
    )


if __name__ == "__main__":
    sys.exit(0 if compiles(sys.argv[1:]) else 1)
