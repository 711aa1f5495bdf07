# vf_read_verilated(VARIABLE FOLDER CLASS EXPRESSION) sets VARIABLE to the words that make gives for
# EXPRESSION in the makefile that Verilator wrote for CLASS. That makefile is where each release
# says which files, definitions and libraries a model needs.
function(vf_read_verilated variable folder class expression)
  # The options of a make that runs the build are not meant for this one.
  execute_process(COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS --unset=CPPFLAGS --unset=LDLIBS
                          ${VERIFLASH_MAKE} --silent --no-print-directory -f ${class}.mk
                          "--eval=vf_show: ; @:$(info ${expression})" vf_show
                  WORKING_DIRECTORY ${folder} OUTPUT_VARIABLE words COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(words UNIX_COMMAND "${words}")
  set(${variable} ${words} PARENT_SCOPE)
endfunction()
