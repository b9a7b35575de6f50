set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_compile_options(-O0)

lola_add_monitor(sessions sessions.lola)
lola_add_monitor(shapes shapes.lola)
add_executable(embedding_tests lifecycle_test.cpp types_test.cpp)
target_link_libraries(embedding_tests PRIVATE sessions shapes GTest::gmock GTest::gtest_main)
target_compile_definitions(embedding_tests PRIVATE STATE_FIXTURES="${PROJECT_SOURCE_DIR}/tests/state")
set_target_properties(embedding_tests PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD})
add_test(NAME embedding.library COMMAND embedding_tests)

set(example ${PROJECT_SOURCE_DIR}/docs/embedding)
set(Lola_DIR ${PROJECT_BINARY_DIR}/lib/cmake/Lola)
add_subdirectory(${example} example)
add_test(NAME embedding.example
  COMMAND bash -o pipefail -c [["$0" | diff "$1" -]] $<TARGET_FILE:patrol> ${example}/expected.txt)
