# The register generator's output, and what it refuses.

# generate(SOURCE OPTION...) sets `status` and `complaint`.
function(generate source)
  file(WRITE vf_demo_regs.vh "${source}")
  execute_process(COMMAND ${CMAKE_COMMAND} -DREGISTERS=vf_demo_regs.vh ${ARGN} -P ${GENERATOR}
                  RESULT_VARIABLE status ERROR_VARIABLE complaint)
  string(REGEX REPLACE "[ \n]+" " " complaint "${complaint}")
  set(status ${status} PARENT_SCOPE)
  set(complaint "${complaint}" PARENT_SCOPE)
endfunction()

function(expect text wanted)
  string(FIND "${text}" "${wanted}" position)
  if(position EQUAL -1)
    message(SEND_ERROR "expected '${wanted}' in:\n${text}")
  endif()
endfunction()

set(good [=[
localparam [7:0] REG_STATUS = 8'h1C;  // RO: State; see [3:0] | more,
                                      // continued.
localparam STATUS_BUSY_BIT = 31;      // Busy.
localparam STATUS_OP_LSB = 4, STATUS_OP_BITS = 3;  // Operation.
localparam [2:0] OP_READ_ID = 3'b101;  // Read.
]=])
file(WRITE demo.md "before\n<!-- registers: begin -->\nstale\n<!-- registers: end -->\nafter\n")
generate("${good}" -DDOCS=demo.md -DCHECK=ON)
expect("${complaint}" "demo.md differs")

generate("${good}" -DDOCS=demo.md -DHEADER=demo.hpp)
file(READ demo.hpp header)
expect("${header}" "namespace veriflash::demo_regs {")
expect("${header}" "kRegStatus = 0x1C;")
expect("${header}" "Field kStatusBusy{31, 1};")
expect("${header}" "Field kStatusOp{4, 3};")
expect("${header}" "kOpReadId = 5;")
file(READ demo.md page)
expect("${page}" "before\n<!-- registers: begin -->\n| Offset")
expect("${page}" "| 1Ch | **STATUS** | | RO | State; see [3:0] \\| more, continued. |\n")
expect("${page}" "| | OP | 6:4 | | Operation. |\n")
expect("${page}" "|\n<!-- registers: end -->\nafter\n")
generate("${good}" -DDOCS=demo.md -DCHECK=ON)
expect("status ${status}" "status 0")

generate("${good}localparam A_LSB = 30, A_BITS = 3;  // Wide.\n")
expect("${complaint}" "vf_demo_regs.vh:6: A does not lie within")
generate("localparam A = 1;\n")
expect("${complaint}" "vf_demo_regs.vh:1: expected")
generate("localparam A = 1 + 1;  // Sum.\n")
expect("${complaint}" "expected NAME = NUMBER")
generate("localparam REG_A = 0;  // Text.\n")
expect("${complaint}" "must start with its access")
