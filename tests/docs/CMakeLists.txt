# One test per page that has examples.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page ${pages})
  file(STRINGS ${page} examples REGEX "^```(console|haskell|lola)|\\| example \\| value \\|")
  if(NOT examples)
    continue()
  endif()
  cmake_path(GET page STEM name)
  add_test(NAME docs.${name}
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/run_examples.py ${page})
  set_tests_properties(docs.${name} PROPERTIES
    ENVIRONMENT_MODIFICATION PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

add_test(NAME docs.references
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_references.py)
