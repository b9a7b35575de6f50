add_executable(lola-ddos
  main.cpp batches.cpp console.cpp detector.cpp monitor.cpp report.cpp rows.cpp scan.cpp stop.cpp
  watcher.cpp)
target_link_libraries(lola-ddos PRIVATE lola_nfdump_support lolac_driver CLI11::CLI11)
set_target_properties(lola-ddos PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 0)
# The command line is not worth the time that optimising CLI11 takes.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
add_dependencies(lola-ddos lola-nfdump)

set(specs ${PROJECT_SOURCE_DIR}/specs/ddos)
file(GLOB_RECURSE lola_sources CONFIGURE_DEPENDS ${specs}/*.lola ${PROJECT_SOURCE_DIR}/stdlib/*.lola)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/lola)
file(CREATE_LINK ${specs} ${PROJECT_BINARY_DIR}/share/lola/ddos SYMBOLIC)

# The shipped lists come compiled, so that an operator needs no C++ compiler.
add_custom_target(lola_ddos_monitors ALL)
foreach(library Paper Floods)
  string(TOLOWER ${library} list)
  set(list_folder ${CMAKE_CURRENT_BINARY_DIR}/${list})
  set(monitors ${PROJECT_BINARY_DIR}/libexec/lola/ddos/${list})
  file(MAKE_DIRECTORY ${list_folder} ${monitors})
  file(CREATE_LINK ${specs}/attacks/${library}.lola ${list_folder}/Attacks.lola SYMBOLIC)
  set(includes -I ${list_folder} -I ${specs})

  add_custom_command(OUTPUT ${monitors}/catalogue.json
    COMMAND lolac run ${specs}/catalogue.lola ${includes} ${specs}/catalogue.jsonl
      > ${monitors}/catalogue.json
    DEPENDS lolac ${lola_sources}
    COMMENT "Describing the ${list} list of attacks"
    VERBATIM)
  target_sources(lola_ddos_monitors PRIVATE ${monitors}/catalogue.json)

  foreach(strategy brute-force retroactive aggregated)
    # By a relative path, as a monitor's messages keep it and the monitor is installed.
    add_custom_command(OUTPUT ${monitors}/${strategy}
      COMMAND ${CMAKE_COMMAND} -E env CXX=${CMAKE_CXX_COMPILER}
        $<TARGET_FILE:lolac> ${strategy}.lola ${includes} -o ${monitors}/${strategy}
      WORKING_DIRECTORY ${specs}
      DEPENDS lolac ${lola_sources}
      COMMENT "Compiling the ${strategy} monitor for the ${list} list of attacks"
      VERBATIM)
    target_sources(lola_ddos_monitors PRIVATE ${monitors}/${strategy})
  endforeach()
endforeach()
