cmake_policy(VERSION 3.25)

# lola_add_monitor(NAME SPEC [ALLOW_UNBOUNDED] [CORE_ONLY] [INCLUDE_DIRECTORIES DIR...])
#
# Adds the static library NAME, which offers NAME::Monitor in "NAME.h". Lola libraries and C++
# headers are both looked for in the target's include directories, however it gets them.
function(lola_add_monitor name spec)
  cmake_parse_arguments(PARSE_ARGV 2 arg "ALLOW_UNBOUNDED;CORE_ONLY" "" INCLUDE_DIRECTORIES)
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "lola_add_monitor: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT name MATCHES "^[A-Za-z_][A-Za-z0-9_]*$")
    message(FATAL_ERROR "lola_add_monitor: '${name}' cannot be the name of a C++ namespace")
  endif()
  cmake_path(ABSOLUTE_PATH spec NORMALIZE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/lola_monitors/${name}")

  set(includes "$<TARGET_PROPERTY:${name},INCLUDE_DIRECTORIES>")
  # lolac checks foreign functions as they will be compiled, but splits CXXFLAGS at spaces.
  set(macros "$<FILTER:$<TARGET_PROPERTY:${name},COMPILE_DEFINITIONS>,EXCLUDE, >")
  add_custom_command(
    OUTPUT "${folder}/${name}.cpp" "${folder}/${name}.h"
    COMMAND "${CMAKE_COMMAND}" -E env "CXX=${CMAKE_CXX_COMPILER}"
      "CXXFLAGS=$<$<BOOL:${macros}>:-D$<JOIN:${macros}, -D>>"
      "$<TARGET_FILE:Lola::lolac>" "${spec}" --library --name "${name}" -o "${folder}"
      --depfile "${folder}/${name}.d" "-I$<JOIN:${includes},;-I>"
      "$<$<BOOL:${arg_ALLOW_UNBOUNDED}>:--allow-unbounded>"
    DEPENDS "${spec}" "$<TARGET_FILE:Lola::lolac>"
    DEPFILE "${folder}/${name}.d"
    COMMENT "Generating the monitor ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)

  add_library(${name} STATIC "${folder}/${name}.cpp" "${folder}/${name}.h")
  target_include_directories(${name} PUBLIC "${folder}" PRIVATE ${arg_INCLUDE_DIRECTORIES})
  target_link_libraries(${name} PUBLIC $<IF:$<BOOL:${arg_CORE_ONLY}>,Lola::core,Lola::runtime>)
  # A Double must have the same bits as in any other monitor.
  target_compile_options(${name} PRIVATE -fno-fast-math -ffp-contract=off)
endfunction()
