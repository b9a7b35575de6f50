# Optional: only a monitor compiled with --nats links this, and libnats with it.
find_library(LOLA_NATS_LIBRARY nats)
if(NOT LOLA_NATS_LIBRARY)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(lola_nats STATIC ${sources})
set_target_properties(lola_nats PROPERTIES
  ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  POSITION_INDEPENDENT_CODE ON)
target_include_directories(lola_nats PRIVATE . ../src)
target_link_libraries(lola_nats PUBLIC lola ${LOLA_NATS_LIBRARY} PRIVATE CLI11::CLI11)
