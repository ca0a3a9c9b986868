find_package(Catch2 REQUIRED)

add_library(percept_test_main STATIC support/main.cpp)
target_include_directories(percept_test_main PUBLIC .)
target_link_libraries(percept_test_main PUBLIC Catch2::Catch2 percept::io percept_flags)

# Parsing Catch2 and Eigen once saves a few seconds on every test file.
add_library(percept_test_headers OBJECT support/headers.cpp)
target_link_libraries(percept_test_headers PRIVATE percept_test_main)
target_precompile_headers(percept_test_headers PRIVATE support/catch.hpp <Eigen/Core> <filesystem>)

# Each <directory>/<name>_test.cpp becomes the program test_<directory>_<name>.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "_test\\.cpp$" "" name "${source}")
  string(MAKE_C_IDENTIFIER "test_${name}" target)
  percept_program(${target} tests SOURCES ${source} LINK percept_test_main)
  target_precompile_headers(${target} REUSE_FROM percept_test_headers)
  add_test(NAME ${name} COMMAND ${target})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900)
endforeach()
