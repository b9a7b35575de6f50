cmake_minimum_required(VERSION 3.25)
project(Lola VERSION 0.1.0 LANGUAGES CXX)

option(LOLA_BUILD_TOOLS "Build the programs under tools/" ${PROJECT_IS_TOP_LEVEL})
option(LOLA_BUILD_TESTS "Build the tests, and the tools that they need" ${PROJECT_IS_TOP_LEVEL})
option(LOLA_UNITY_BUILD "Compile each layer as one unit" ON)
option(LOLA_FUZZ "Instrument the code, and link tests/fuzz with libFuzzer; needs clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(LOLA_COLD_FLAGS $<$<CONFIG:Release>:-O1>)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The build tree has the shape of an installation: lolac finds the rest relative to itself.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE)
  # It then need not preprocess, and can cache what uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_DEPEND=1
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

# No fused multiply-add: a Double has the same bits folded, interpreted or compiled.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
# GCC 12 sees overlapping copies in ordinary uses of std::string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# So that code which may go into a shared library is inlined like any other.
add_compile_options(-fno-semantic-interposition)
if(LOLA_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Boost 1.81 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)

include(tools/layers/Layer.cmake)
add_subdirectory(runtime)
add_subdirectory(grammar)
add_subdirectory(compiler)
add_subdirectory(tools/lolac)
if(LOLA_BUILD_TOOLS OR LOLA_BUILD_TESTS)
  add_subdirectory(tools)
endif()
add_subdirectory(tools/package)
if(LOLA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
elseif(LOLA_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
