find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# One GoogleTest program per folder of runtime/.
function(lola_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS runtime/${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
    UNITY_BUILD ${LOLA_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${name}_tests PRIVATE -O0)
  target_include_directories(${name}_tests PRIVATE runtime)
  target_link_libraries(${name}_tests PRIVATE lola_host GTest::gmock GTest::gtest_main)
  add_test(NAME runtime.${name} COMMAND ${name}_tests)
endfunction()

foreach(name core traces history)
  lola_unit_tests(${name})
endforeach()

# One test per test_NAME.py in a folder, with the project's programs on PATH.
function(lola_python_tests folder)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script ${scripts})
    string(REGEX REPLACE ".*/test_(.*)\\.py" "${folder}.\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  endforeach()
endfunction()

lola_python_tests(adapters)
lola_python_tests(cluster)
lola_python_tests(differential)
lola_python_tests(explain)
lola_python_tests(grammar)
lola_python_tests(limits)
lola_python_tests(live)
lola_python_tests(package)
# It builds the compiler a second time.
set_tests_properties(package.fetch_content PROPERTIES TIMEOUT 3600)
lola_python_tests(state)

add_subdirectory(ddos)
add_subdirectory(docs)
add_subdirectory(embedding)
add_subdirectory(fuzz)
add_subdirectory(lit)

add_test(NAME specs.compiled COMMAND lolac test ${PROJECT_SOURCE_DIR}/specs)
add_test(NAME specs.interpreted COMMAND lolac test --interpret ${PROJECT_SOURCE_DIR}/specs)
