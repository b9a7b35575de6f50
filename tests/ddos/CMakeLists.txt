# One test per test_NAME.py, with the project's programs on PATH and the evaluation's collector.
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
set(environment
  PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
  PYTHONPATH=path_list_prepend:${PROJECT_SOURCE_DIR}/tools/ddos)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/test_(.*)\\.py" "ddos.\\1" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT_MODIFICATION "${environment}")
endforeach()
