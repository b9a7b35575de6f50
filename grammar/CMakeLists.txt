include(FindAntlr.cmake)

set(out ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(generated ${out}/LolaLexer.cpp ${out}/LolaLexer.h ${out}/LolaParser.cpp ${out}/LolaParser.h
              ${out}/token_kind.h)
add_custom_command(
  OUTPUT ${generated}
  COMMAND ${ANTLR4_COMMAND} -Dlanguage=Cpp -Werror -no-listener -package lolac::grammar -o ${out}
          LolaLexer.g4 LolaParser.g4
  COMMAND ${CMAKE_COMMAND} -DTOKENS=${out}/LolaLexer.tokens -DHEADER=${out}/token_kind.h
          -P token_kinds.cmake
  DEPENDS LolaLexer.g4 LolaParser.g4 token_kinds.cmake
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the lexer and the parser"
  VERBATIM)

add_library(lolac_grammar STATIC ${generated})
target_include_directories(lolac_grammar SYSTEM PUBLIC ${out} ${ANTLR4_INCLUDE_DIR})
target_link_libraries(lolac_grammar PUBLIC ${ANTLR4_RUNTIME})
# ANTLR 4.7 writes u8"" literals where it means plain ones.
target_compile_options(lolac_grammar PRIVATE -fno-char8_t -w ${LOLA_COLD_FLAGS})
set_target_properties(lolac_grammar PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD})
