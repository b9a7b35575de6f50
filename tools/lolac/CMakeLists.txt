# The program lolac: its command line, and the commands that are more than a run of the pipeline.
lola_layer(lolac_recording recording USES lolac_interpret)
lola_layer(lolac_explain explain USES lolac_recording lolac_driver COLD)
lola_layer(lolac_report report USES lolac_explain COLD)
lola_layer(lolac_regression regression USES lolac_driver COLD)

add_custom_command(OUTPUT report_page.cpp
  COMMAND ${CMAKE_COMMAND} -D OUTPUT=report_page.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/report/embed_page.cmake
  DEPENDS report/embed_page.cmake report/page/index.html report/page/style.css report/page/script.js)
target_sources(lolac_report PRIVATE report_page.cpp)

add_executable(lolac main.cpp)
target_compile_definitions(lolac PRIVATE LOLA_VERSION="${PROJECT_VERSION}")
target_compile_options(lolac PRIVATE -O0) # it is nearly all CLI11
target_link_libraries(lolac PRIVATE lolac_regression lolac_report CLI11::CLI11)
add_dependencies(lolac lola lola_precompiled_header)
if(TARGET lola_nats)
  add_dependencies(lolac lola_nats)
endif()
