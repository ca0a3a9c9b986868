# percept_find_settings(<variable>) gives PERCEPT_SETTINGS of core/detail/abi.hpp under this build's
# flags. The number is read out of an object file, so that nothing has to run.
function(percept_find_settings variable)
  get_directory_property(options COMPILE_OPTIONS)
  get_directory_property(definitions COMPILE_DEFINITIONS)
  list(TRANSFORM definitions PREPEND -D)
  if(PERCEPT_NATIVE AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    list(APPEND options -march=native)
  endif()
  list(FILTER options EXCLUDE REGEX "flto|[$]<")
  list(FILTER definitions EXCLUDE REGEX "[$]<")
  set(CMAKE_TRY_COMPILE_CONFIGURATION "${CMAKE_BUILD_TYPE}")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  file(TIMESTAMP "${PROJECT_SOURCE_DIR}/include/percept/core/detail/abi.hpp" changed)
  string(SHA1 flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} ${options} ${definitions} ${Eigen3_DIR} ${changed}")
  if(NOT flags STREQUAL percept_settings_flags)
    set(folder "${PROJECT_BINARY_DIR}/settings")
    file(WRITE "${folder}/settings.cpp" [[
#include <percept/core/detail/abi.hpp>
constexpr char digit(int place) {
  long long rest = PERCEPT_SETTINGS;
  while (place-- > 0) rest /= 10;
  return char('0' + rest % 10);
}
#define FOUR(n) digit(n + 3), digit(n + 2), digit(n + 1), digit(n)
extern const char settings[] = {'<', '#', FOUR(12), FOUR(8), FOUR(4), FOUR(0), '#', '>', 0};
]])
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
      list(APPEND options -fno-lto -w)
    endif()
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    try_compile(compiled "${folder}" "${folder}/settings.cpp" CXX_STANDARD 20
      CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${PROJECT_SOURCE_DIR}/include"
      COMPILE_DEFINITIONS ${options} ${definitions} LINK_LIBRARIES Eigen3::Eigen
      COPY_FILE "${folder}/settings.bin" OUTPUT_VARIABLE log)
    if(compiled)
      file(STRINGS "${folder}/settings.bin" found REGEX "<#[0-9]+#>")
    endif()
    if(NOT found MATCHES "<#0*([0-9]+)#>")
      message(FATAL_ERROR "percept cannot tell Eigen's settings:\n${log}")
    endif()
    set(percept_settings_found "${CMAKE_MATCH_1}" CACHE INTERNAL "")
    set(percept_settings_flags "${flags}" CACHE INTERNAL "")
  endif()
  set(${variable} "${percept_settings_found}" PARENT_SCOPE)
endfunction()
