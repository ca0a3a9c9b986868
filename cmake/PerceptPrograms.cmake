# How our own library, programs, tests and benchmarks are compiled. None of it is exported.
add_library(percept_flags INTERFACE)
target_compile_definitions(percept_flags INTERFACE PERCEPT_OWN_BUILD
  PERCEPT_DATA_DIR="${PROJECT_SOURCE_DIR}/examples/data")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(percept_flags INTERFACE
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow
    $<$<BOOL:${PERCEPT_WERROR}>:-Werror>
    $<$<BOOL:${PERCEPT_NATIVE}>:-march=native>)
  if(PERCEPT_COMPILED)
    # The hot loops are in the library, so code that only calls it is compiled for less.
    set(percept_light $<$<CONFIG:Release>:-O1>)
  endif()
  set(percept_unoptimised $<$<CONFIG:Release>:-O0>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # g++ 12 misreads its own AVX-512 intrinsics, and Eigen's packet loops over short arrays.
  set(percept_false_alarms -Wno-maybe-uninitialized -Wno-uninitialized -Wno-array-bounds)
  target_compile_options(percept_flags INTERFACE
    "$<$<BOOL:${PERCEPT_NATIVE}>:${percept_false_alarms}>" -Wno-psabi)
endif()

if(PERCEPT_COMPILED)
  add_subdirectory(src)
  set(percept_library percept::compiled)
else()
  set(percept_library percept::io)
endif()

# percept_headers(<name> [LIGHT] [LINK ...] HEADERS ...) precompiles what many files include.
function(percept_headers name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "LIGHT" "" "LINK;HEADERS")
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.cpp" CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/empty.cpp")
  target_link_libraries(${name} PRIVATE ${percept_library} percept_flags ${arg_LINK})
  target_precompile_headers(${name} PRIVATE
    <Eigen/Core> <Eigen/SparseCore> <filesystem> <iostream> <map> <mutex> <variant> ${arg_HEADERS})
  if(arg_LIGHT)
    # The catalogue goes into the Python module too.
    target_compile_options(${name} PRIVATE ${percept_light} ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
  endif()
endfunction()

# percept_build(<target> <headers> [LINK ...]) compiles a target as percept_headers(<headers>) was.
function(percept_build target headers)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "LINK")
  target_link_libraries(${target} PRIVATE ${arg_LINK} ${percept_library} percept_flags)
  target_compile_options(${target} PRIVATE $<TARGET_PROPERTY:${headers},COMPILE_OPTIONS>)
  target_precompile_headers(${target} REUSE_FROM ${headers})
endfunction()

add_library(percept_allocator OBJECT EXCLUDE_FROM_ALL apps/keep_freed_memory.cpp)
target_link_libraries(percept_allocator PRIVATE percept_flags)

# percept_program(<target> <directory> <headers> SOURCES ... [LINK ...])
function(percept_program target directory headers)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" "SOURCES;LINK")
  add_executable(${target} ${arg_SOURCES} $<TARGET_OBJECTS:percept_allocator>)
  percept_build(${target} ${headers} LINK ${arg_LINK})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${directory}")
endfunction()

if(PERCEPT_BUILD_PROGRAMS OR PERCEPT_BUILD_PYTHON)
  percept_headers(percept_light_headers LIGHT)
endif()
