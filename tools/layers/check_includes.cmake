# cmake -D FOLDER=PATH -D VISIBLE=NAME;... -P check_includes.cmake
#
# Fails if a file of the folder includes one of a layer that is not visible to it. The installed
# headers, "lola/...", need no check: only those of the visible layers are on the include path.
cmake_policy(VERSION 3.25)

foreach(parent runtime compiler tools/lolac)
  cmake_path(SET parent NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../${parent})
  file(GLOB names RELATIVE ${parent} ${parent}/*)
  list(APPEND layers ${names})
endforeach()

file(GLOB_RECURSE files ${FOLDER}/*.cpp ${FOLDER}/*.h)
foreach(file ${files})
  file(STRINGS ${file} includes REGEX "^#include [\"<][^\">]*/")
  foreach(include ${includes})
    string(REGEX MATCH "([\"<])([^/]*)/" _ "${include}")
    if(CMAKE_MATCH_1 STREQUAL "<" AND NOT CMAKE_MATCH_2 IN_LIST layers)
      continue()
    endif()
    if(NOT CMAKE_MATCH_2 STREQUAL lola AND NOT CMAKE_MATCH_2 IN_LIST VISIBLE)
      list(JOIN VISIBLE ", " names)
      message(SEND_ERROR "${file}: ${include} reaches above its layer, which sees only ${names}")
    endif()
  endforeach()
endforeach()
