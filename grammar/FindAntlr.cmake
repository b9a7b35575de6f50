# Finds ANTLR's C++ runtime, and as ANTLR4_COMMAND a tool whose parsers run on it.
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR4_RUNTIME antlr4-runtime REQUIRED)

# From 4.10 a header has the version. Before that only the library's name does.
set(runtime_version 4.9)
file(REAL_PATH ${ANTLR4_RUNTIME} library)
if(EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h)
  file(STRINGS ${ANTLR4_INCLUDE_DIR}/Version.h minor REGEX "define ANTLRCPP_VERSION_MINOR")
  string(REGEX REPLACE "[^0-9]*([0-9]+).*" "4.\\1" runtime_version "${minor}")
elseif(library MATCHES "\\.so\\.(4\\.[0-9]+)")
  set(runtime_version ${CMAKE_MATCH_1})
endif()

set(ANTLR4_COMMAND "")
set(unfit "")

# 4.7 to 4.9 write their tables alike. From 4.10 on, the two versions must be the same.
macro(try_antlr)
  if(NOT ANTLR4_COMMAND)
    execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE banner ERROR_QUIET)
    if(banner MATCHES "Version ([0-9]+\\.[0-9]+)")
      if(CMAKE_MATCH_1 VERSION_EQUAL runtime_version OR
         (CMAKE_MATCH_1 VERSION_GREATER_EQUAL 4.7 AND CMAKE_MATCH_1 VERSION_LESS runtime_version AND
          runtime_version VERSION_LESS 4.10))
        set(ANTLR4_COMMAND ${ARGN})
      else()
        string(REPLACE ";" " " command "${ARGN}")
        string(APPEND unfit " '${command}' is ${CMAKE_MATCH_1}, which does not fit.")
      endif()
    endif()
  endif()
endmacro()

set(ANTLR4_JAR "" CACHE FILEPATH "ANTLR's complete jar, if the system's antlr4 does not fit")
find_program(ANTLR4 NAMES antlr4 antlr)
file(GLOB jars /usr/local/lib/antlr-4*-complete.jar /usr/share/java/antlr-4*-complete.jar)
if(ANTLR4)
  try_antlr(${ANTLR4})
endif()
foreach(jar ${ANTLR4_JAR} ${jars})
  try_antlr(java -jar ${jar})
endforeach()

if(NOT ANTLR4_COMMAND)
  message(FATAL_ERROR
    "ANTLR's C++ runtime is version ${runtime_version}, and needs an ANTLR tool to match.${unfit} "
    "Install Java and the complete jar of ANTLR ${runtime_version} from "
    "https://www.antlr.org/download, and put it in /usr/local/lib or pass -D ANTLR4_JAR=PATH.")
endif()
