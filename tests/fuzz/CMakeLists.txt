if(NOT LOLA_FUZZ)
  add_compile_options(-O0)
endif()

# With LOLA_FUZZ each target is a libFuzzer program, which tools/fuzz runs. Otherwise it is a test
# that replays its seeds and the inputs that once broke it, from found/TARGET.
function(lola_fuzz_target name)
  cmake_parse_arguments(PARSE_ARGV 1 target "" "" "LIBRARIES;SEEDS")
  list(TRANSFORM target_SEEDS PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB_RECURSE seeds CONFIGURE_DEPENDS ${target_SEEDS} found/${name}/*)

  add_executable(fuzz_${name} ${name}.cpp)
  set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(fuzz_${name} PRIVATE ${target_LIBRARIES})
  if(LOLA_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    list(JOIN seeds "," seeds)
    file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${name}.seeds "${seeds}")
  else()
    target_link_libraries(fuzz_${name} PRIVATE fuzz_replay)
    add_test(NAME fuzz.${name} COMMAND fuzz_${name} ${seeds})
  endif()
endfunction()

add_library(fuzz_replay OBJECT EXCLUDE_FROM_ALL replay.cpp)

add_library(fuzz_readers STATIC
  compare_readers.cpp guess_inputs.cpp ../runtime/traces/model.cpp ../runtime/traces/text_source.cpp)
target_include_directories(fuzz_readers PUBLIC ../runtime)
target_link_libraries(fuzz_readers PUBLIC lola_formats)

lola_fuzz_target(json LIBRARIES fuzz_readers SEEDS specs/*.jsonl tests/lit/traces/*.json*)
lola_fuzz_target(csv LIBRARIES fuzz_readers SEEDS specs/*.csv tests/lit/traces/*.csv)
lola_fuzz_target(parser LIBRARIES lolac_syntax
  SEEDS specs/*.lola stdlib/*.lola tests/lit/syntax/*.lola)
lola_fuzz_target(front_end LIBRARIES lolac_elaborate SEEDS specs/*.lola tests/lit/types/*.lola)
target_compile_definitions(fuzz_front_end PRIVATE LOLA_STDLIB="${PROJECT_SOURCE_DIR}/stdlib")
