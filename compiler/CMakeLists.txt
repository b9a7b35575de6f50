# The stages, in the order of the pipeline.
lola_layer(lolac_support support USES lola_text COLD)
lola_layer(lolac_syntax syntax USES lolac_support lola_formats COLD
  APART explain.cpp keywords.cpp layout.cpp)
lola_layer(lolac_types types USES lolac_syntax COLD)
lola_layer(lolac_builtins builtins USES lolac_support)
lola_layer(lolac_ir ir USES lolac_builtins)
lola_layer(lolac_elaborate elaborate USES lolac_ir lolac_types COLD APART mentions.cpp)
lola_layer(lolac_analysis analysis USES lolac_ir lola_formats COLD)
lola_layer(lolac_optimize optimize USES lolac_analysis COLD)
lola_layer(lolac_codegen codegen USES lolac_analysis COLD)
lola_layer(lolac_interpret interpret USES lolac_optimize lola_history)
lola_layer(lolac_driver driver USES lolac_elaborate lolac_codegen lolac_interpret lola_host COLD)

target_link_libraries(lolac_syntax PRIVATE lolac_grammar)
target_link_libraries(lolac_driver PRIVATE xxhash)

list(JOIN LOLA_MONITOR_FLAGS " " monitor_flags)
list(TRANSFORM LOLA_SYSTEM_LIBRARIES PREPEND -l OUTPUT_VARIABLE monitor_libraries)
list(JOIN monitor_libraries " " monitor_libraries)
target_compile_definitions(lolac_driver PRIVATE
  LOLA_MONITOR_FLAGS="${monitor_flags}" LOLA_MONITOR_LIBRARIES="${monitor_libraries}")

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/lola)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/stdlib ${PROJECT_BINARY_DIR}/share/lola/stdlib SYMBOLIC)
