find_package(date REQUIRED)
find_package(simdjson REQUIRED)

# The layers, from the bottom. docs/architecture.md says what each is for.
lola_layer(lola_core core)
lola_layer(lola_text text USES lola_core APART regex.cpp)
lola_layer(lola_system system USES lola_core)
lola_layer(lola_traces traces USES lola_text lola_system)
lola_layer(lola_formats formats USES lola_traces)
lola_layer(lola_history history USES lola_formats)
lola_layer(lola_state state USES lola_history)
lola_layer(lola_follow follow USES lola_state)
lola_layer(lola_partition partition USES lola_history)
lola_layer(lola_flags flags USES lola_state COLD)
lola_layer(lola_host host USES lola_flags lola_follow lola_partition)
set(layers core text system traces formats history state follow partition flags host)

# The core takes only headers from other projects, and so links nothing.
target_link_libraries(lola_core PUBLIC Boost::headers)
target_link_libraries(lola_text PUBLIC fmt::fmt re2 PRIVATE date::date)
target_link_libraries(lola_traces PUBLIC z zstd)
target_link_libraries(lola_formats PUBLIC simdjson)
target_link_libraries(lola_state PUBLIC Threads::Threads)
target_link_libraries(lola_flags PRIVATE CLI11::CLI11)

# liblola.a has all the layers, for monitors and for other projects. A program that links it needs
# these libraries beside it; lolac passes the same list to the linker.
set(LOLA_SYSTEM_LIBRARIES simdjson z zstd fmt re2 pthread)
set(LOLA_SYSTEM_LIBRARIES ${LOLA_SYSTEM_LIBRARIES} PARENT_SCOPE)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:lola_\\0>" OUTPUT_VARIABLE objects)
add_library(lola STATIC ${objects})
target_include_directories(lola PUBLIC ${PROJECT_BINARY_DIR}/include)
target_compile_features(lola PUBLIC cxx_std_20)
target_link_libraries(lola PUBLIC Boost::headers ${LOLA_SYSTEM_LIBRARIES})
set_target_properties(lola lola_core PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Optional: only a monitor compiled with --nats links this, and libnats with it.
find_library(LOLA_NATS_LIBRARY nats)
if(LOLA_NATS_LIBRARY)
  lola_layer(lola_nats nats USES lola_host APART main.cpp)
  target_link_libraries(lola_nats PUBLIC ${LOLA_NATS_LIBRARY} PRIVATE CLI11::CLI11)
  set_source_files_properties(nats/main.cpp PROPERTIES
    COMPILE_OPTIONS "${LOLA_COLD_FLAGS}" SKIP_PRECOMPILE_HEADERS ON)
  set_target_properties(lola_nats PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

# The installed headers of all the layers share one folder.
file(GLOB LOLA_HEADERS CONFIGURE_DEPENDS */include/lola/*.h)
set(LOLA_HEADERS ${LOLA_HEADERS} PARENT_SCOPE)
file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/include/lola)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/lola)
foreach(header ${LOLA_HEADERS})
  cmake_path(GET header FILENAME name)
  file(CREATE_LINK ${header} ${PROJECT_BINARY_DIR}/include/lola/${name} SYMBOLIC)
endforeach()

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
    COMMAND ${CMAKE_CXX_COMPILER} ${LOLA_MONITOR_FLAGS} -I ${PROJECT_BINARY_DIR}/include
      -MD -MF monitor.h.d -MT ${precompiled}
      -x c++-header ${PROJECT_BINARY_DIR}/include/lola/monitor.h -o ${precompiled}
    DEPFILE ${CMAKE_CURRENT_BINARY_DIR}/monitor.h.d
    COMMENT "Precompiling lola/monitor.h")
  target_sources(lola_precompiled_header PRIVATE ${precompiled})
endif()
