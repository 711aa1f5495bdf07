# Joins Verilator's output in FOLDER into two files, since each costs seconds of headers: fast.cpp
# has what runs every clock, and slow.cpp what runs once.

file(GLOB sources RELATIVE ${FOLDER} ${FOLDER}/*.cpp)
set(fast "")
set(slow "")
foreach(source IN LISTS sources)
  if(source MATCHES "__(Slow|Syms|Dpi)\\.cpp$")
    string(APPEND slow "#include \"${source}\"\n")
  else()
    string(APPEND fast "#include \"${source}\"\n")
  endif()
endforeach()
file(WRITE ${FOLDER}/fast.cpp "${fast}")
file(WRITE ${FOLDER}/slow.cpp "${slow}")
