find_package(Boost 1.81 REQUIRED CONFIG)
find_package(simdjson REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(lola STATIC ${sources})
set_target_properties(lola PROPERTIES
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  POSITION_INDEPENDENT_CODE ON)
target_include_directories(lola PUBLIC include PRIVATE src)
target_compile_features(lola PUBLIC cxx_std_20)

# What a program that links the runtime needs beside it; lolac passes the same list to the linker.
set(LOLA_SYSTEM_LIBRARIES simdjson z zstd fmt xxhash re2 pthread)
set(LOLA_SYSTEM_LIBRARIES ${LOLA_SYSTEM_LIBRARIES} PARENT_SCOPE)
target_link_libraries(lola PUBLIC Boost::headers ${LOLA_SYSTEM_LIBRARIES} PRIVATE CLI11::CLI11)

add_subdirectory(nats)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include/lola ${PROJECT_BINARY_DIR}/include/lola SYMBOLIC)

# How lolac compiles a monitor. GCC uses the precompiled header only with these same flags, and
# otherwise reads the plain one.
# These parts of -O2 give most of its speed, in two thirds of the time.
set(LOLA_MONITOR_FLAGS -std=c++20 -O1 -finline-small-functions -fipa-cp -fstrict-aliasing
  -foptimize-sibling-calls -ffp-contract=off -DNDEBUG -w -pipe)
set(LOLA_MONITOR_FLAGS ${LOLA_MONITOR_FLAGS} PARENT_SCOPE)
add_custom_target(lola_precompiled_header)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(precompiled ${PROJECT_BINARY_DIR}/lib/lola/precompiled/lola/monitor.h.gch)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib/lola/precompiled/lola)
  add_custom_command(OUTPUT ${precompiled}
    COMMAND ${CMAKE_CXX_COMPILER} ${LOLA_MONITOR_FLAGS} -I ${CMAKE_CURRENT_SOURCE_DIR}/include
      -MD -MF monitor.h.d -MT ${precompiled}
      -x c++-header ${CMAKE_CURRENT_SOURCE_DIR}/include/lola/monitor.h -o ${precompiled}
    DEPFILE ${CMAKE_CURRENT_BINARY_DIR}/monitor.h.d
    COMMENT "Precompiling lola/monitor.h")
  target_sources(lola_precompiled_header PRIVATE ${precompiled})
endif()
