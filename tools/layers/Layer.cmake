# GCC uses a precompiled header only at the level of optimisation that it was made with.
file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
foreach(headers lola_hot_headers lola_cold_headers)
  add_library(${headers} OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/common_headers.cpp)
  target_link_libraries(${headers} PRIVATE fmt::fmt Boost::headers)
  target_precompile_headers(${headers} PRIVATE ${CMAKE_CURRENT_LIST_DIR}/common_headers.h)
endforeach()
target_compile_options(lola_cold_headers PRIVATE ${LOLA_COLD_FLAGS})

# lola_layer(TARGET FOLDER [USES TARGET...] [APART FILE...] [COLD])
#
# Makes a static library of a folder. It may include only the layers that it USES, directly or not,
# and the build fails if it includes another. FOLDER/include holds the headers that are installed.
#
# Its sources are compiled as one unit, since most of the time would go into reading the same
# headers again. Those named after APART are not: because a program must be able to link the rest
# without them, or because their using-directives would reach the others.
# A COLD layer never runs once per event, and is optimised less.
function(lola_layer target folder)
  cmake_parse_arguments(PARSE_ARGV 2 layer COLD "" "USES;APART")
  cmake_path(ABSOLUTE_PATH folder OUTPUT_VARIABLE path)
  file(GLOB sources CONFIGURE_DEPENDS ${path}/*.cpp)
  file(GLOB headers CONFIGURE_DEPENDS ${path}/*.h ${path}/include/lola/*.h)

  add_library(${target} STATIC ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  if(IS_DIRECTORY ${path}/include)
    target_include_directories(${target} PUBLIC ${path}/include)
  endif()
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PUBLIC ${layer_USES})
  # The core does without fmt. Clang, unlike GCC, refuses a header made with other flags.
  if(LOLA_UNITY_BUILD AND layer_USES AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_link_libraries(${target} PRIVATE fmt::fmt)
    if(layer_COLD)
      target_precompile_headers(${target} REUSE_FROM lola_cold_headers)
    else()
      target_precompile_headers(${target} REUSE_FROM lola_hot_headers)
    endif()
  endif()
  foreach(file ${layer_APART})
    set_source_files_properties(${path}/${file} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
  if(layer_COLD)
    target_compile_options(${target} PRIVATE ${LOLA_COLD_FLAGS})
  endif()

  set(visible ${folder})
  foreach(used ${layer_USES})
    get_target_property(beneath ${used} LOLA_VISIBLE_LAYERS)
    list(APPEND visible ${beneath})
  endforeach()
  list(REMOVE_DUPLICATES visible)
  set_target_properties(${target} PROPERTIES LOLA_VISIBLE_LAYERS "${visible}")

  set(check ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
  add_custom_command(OUTPUT ${target}.checked
    COMMAND ${CMAKE_COMMAND} -D FOLDER=${path} -D "VISIBLE=${visible}" -P ${check}
    COMMAND ${CMAKE_COMMAND} -E touch ${target}.checked
    DEPENDS ${check} ${sources} ${headers}
    COMMENT "Checking the includes of ${folder}"
    VERBATIM)
  target_sources(${target} PRIVATE ${target}.checked)
endfunction()
