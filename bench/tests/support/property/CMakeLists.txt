# RapidCheck behind a light header, so that its templates are compiled once.
find_path(RAPIDCHECK_INCLUDE_DIR rapidcheck.h REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

add_library(vf_property STATIC property.cpp)
target_include_directories(vf_property PRIVATE ${RAPIDCHECK_INCLUDE_DIR})
target_link_libraries(vf_property PRIVATE ${RAPIDCHECK_LIBRARY})
