set(llvm /usr/lib/llvm-19)
find_program(FILECHECK FileCheck HINTS ${llvm}/bin REQUIRED)
find_file(LIT NAMES lit.py lit HINTS ${llvm}/build/utils/lit PATH_SUFFIXES bin REQUIRED)
cmake_path(GET FILECHECK PARENT_PATH llvm_programs)

# One test per folder.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.lola */*.test)
list(TRANSFORM scripts REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
list(REMOVE_ITEM folders Inputs)
foreach(folder ${folders})
  add_test(NAME lit.${folder}
    COMMAND Python3::Interpreter -B ${LIT} --succinct --verbose --no-progress-bar
      -D bin=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} -D out=${CMAKE_CURRENT_BINARY_DIR}
      -D llvm=${llvm_programs} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
endforeach()

add_test(NAME lit.diagnostics_covered
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/diagnostics_covered.py)
