# Flags for our own programs, tests and benchmarks. None of them is exported.
add_library(percept_flags INTERFACE)
target_compile_definitions(percept_flags INTERFACE
  PERCEPT_DATA_DIR="${PROJECT_SOURCE_DIR}/examples/data")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(percept_flags INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow
    $<$<BOOL:${PERCEPT_WERROR}>:-Werror>
    $<$<BOOL:${PERCEPT_NATIVE}>:-march=native>)
endif()
if(PERCEPT_NATIVE AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # g++ 12 misreads its own AVX-512 intrinsics, and Eigen's packet loops over short arrays.
  target_compile_options(percept_flags INTERFACE
    -Wno-maybe-uninitialized -Wno-uninitialized -Wno-array-bounds)
endif()

# percept_program(<target> <directory> SOURCES ... [LINK ...])
function(percept_program target directory)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "SOURCES;LINK")
  add_executable(${target} ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE percept::io percept_flags ${arg_LINK})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${directory}")
endfunction()
