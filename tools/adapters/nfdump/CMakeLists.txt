# What lola-ddos shares with the adapter.
add_library(lola_nfdump_support STATIC filter.cpp prefix.cpp process.cpp text.cpp)
target_include_directories(lola_nfdump_support
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(lola_nfdump_support PUBLIC lola_formats)

add_executable(lola-nfdump main.cpp batch.cpp events.cpp flow.cpp layout.cpp marker.cpp)
target_link_libraries(lola-nfdump PRIVATE lola_nfdump_support CLI11::CLI11)
set_target_properties(lola_nfdump_support lola-nfdump PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD})
# The command line is not worth the time that optimising CLI11 takes.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
