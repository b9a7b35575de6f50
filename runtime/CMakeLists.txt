find_package(Boost 1.81 REQUIRED CONFIG)
find_package(simdjson REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(lola STATIC ${sources})
set_target_properties(lola PROPERTIES
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  POSITION_INDEPENDENT_CODE ON)
target_include_directories(lola PUBLIC include PRIVATE src)

# What a program that links the runtime needs beside it; lolac passes the same list to the linker.
set(LOLA_SYSTEM_LIBRARIES simdjson z zstd fmt xxhash pthread)
set(LOLA_SYSTEM_LIBRARIES ${LOLA_SYSTEM_LIBRARIES} PARENT_SCOPE)
target_link_libraries(lola PUBLIC Boost::headers ${LOLA_SYSTEM_LIBRARIES} PRIVATE CLI11::CLI11)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/include/lola ${PROJECT_BINARY_DIR}/include/lola SYMBOLIC)
