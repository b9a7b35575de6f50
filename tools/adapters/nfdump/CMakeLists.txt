# What lola-ddos shares with the adapter.
add_library(lola_nfdump_support STATIC filter.cpp prefix.cpp process.cpp text.cpp)
target_include_directories(lola_nfdump_support
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/.. ${PROJECT_SOURCE_DIR}/runtime/src)
target_link_libraries(lola_nfdump_support PUBLIC lola)

add_executable(lola-nfdump main.cpp batch.cpp events.cpp flow.cpp layout.cpp marker.cpp)
target_link_libraries(lola-nfdump PRIVATE lola_nfdump_support CLI11::CLI11)
# The command line is not worth the time that optimising CLI11 takes.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
