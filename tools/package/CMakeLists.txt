# What other projects and users get: the CMake package, the installation and the Debian package.
include(CMakePackageConfigHelpers)

# As a subproject, Lola offers the same names as find_package(Lola) does.
add_executable(Lola::lolac ALIAS lolac)
add_library(Lola::runtime ALIAS lola)
# Generated code includes the installed headers of every layer, whatever it links.
add_library(lola_embedded_core INTERFACE)
target_include_directories(lola_embedded_core INTERFACE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(lola_embedded_core INTERFACE lola_core)
add_library(Lola::core ALIAS lola_embedded_core)
include(LolaAddMonitor.cmake)

set(cmake_package ${PROJECT_BINARY_DIR}/lib/cmake/Lola)
configure_file(LolaConfig.cmake.in ${cmake_package}/LolaConfig.cmake @ONLY)
configure_file(LolaAddMonitor.cmake ${cmake_package}/LolaAddMonitor.cmake COPYONLY)
write_basic_package_version_file(${cmake_package}/LolaConfigVersion.cmake
  COMPATIBILITY SameMinorVersion)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# The folders are fixed, not GNUInstallDirs', because the programs find each other by them.
install(TARGETS lolac lola lola_core RUNTIME DESTINATION bin ARCHIVE DESTINATION lib)
install(FILES ${LOLA_HEADERS} DESTINATION include/lola)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/stdlib DESTINATION share/lola)
install(DIRECTORY ${cmake_package} DESTINATION lib/cmake)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/lolac PATTERN lolac.1 EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/lolac)
install(FILES ${PROJECT_SOURCE_DIR}/docs/lolac.1 DESTINATION share/man/man1)

# The precompiled header is some 100 MB and serves only the compiler that made it, so a script that
# makes it is installed instead. GCC would not notice that one left from before is out of date.
list(JOIN LOLA_MONITOR_FLAGS " " monitor_flags)
configure_file(precompile.in precompile @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/precompile DESTINATION libexec/lola)
install(CODE [[file(REMOVE_RECURSE "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/lib/lola/precompiled")]])

if(TARGET lola_nats)
  install(TARGETS lola_nats ARCHIVE DESTINATION lib)
endif()
if(TARGET lola-ddos)
  install(TARGETS lola-sql lola-nfdump lola-ddos RUNTIME DESTINATION bin)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/specs/ddos DESTINATION share/lola)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/libexec/lola/ddos DESTINATION libexec/lola
    USE_SOURCE_PERMISSIONS)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS nfdump)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME lolac)
set(CPACK_PACKAGE_CONTACT "The lolac project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler from Lola stream specifications to native monitors")
set(CPACK_PACKAGE_DESCRIPTION "\
A specification is a set of equations over the fields of a JSON or CSV trace.
Its monitor computes them for each event, from a file or live, and raises
alerts. It can be a program of its own or a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# dpkg-shlibdeps finds what the programs need to run; these are what compiling a monitor needs.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "g++ (>= 4:12), libboost1.81-dev | libboost-dev (>= 1.81), \
libfmt-dev, libre2-dev, libsimdjson-dev, libzstd-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, libnats-dev")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
  ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
