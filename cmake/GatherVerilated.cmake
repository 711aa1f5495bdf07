# Joins the files that Verilator wrote for CLASS in FOLDER into two, since each costs seconds of
# headers: fast.cpp has what runs every clock, and slow.cpp what runs once.

include(${CMAKE_CURRENT_LIST_DIR}/ReadVerilated.cmake)

foreach(speed FAST SLOW)
  vf_read_verilated(names ${FOLDER} ${CLASS} "$(VM_CLASSES_${speed}) $(VM_SUPPORT_${speed})")
  list(TRANSFORM names REPLACE ".+" "#include \"\\0.cpp\"\n")
  string(TOLOWER ${speed} file)
  file(WRITE ${FOLDER}/${file}.cpp ${names})
endforeach()
