find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
if(NOT pybind11_DIR)
  execute_process(COMMAND "${Python_EXECUTABLE}" -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
find_package(pybind11 2.10 CONFIG REQUIRED HINTS "${pybind11_hint}")

set(package "${PROJECT_BINARY_DIR}/python/percept")
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python_add_library(percept_core MODULE WITH_SOABI ${sources})
target_include_directories(percept_core SYSTEM PRIVATE ${pybind11_INCLUDE_DIRS})
target_link_libraries(percept_core PRIVATE percept_catalogue ${percept_library} percept_flags)
target_compile_options(percept_core PRIVATE ${percept_light})
# As one unit, since most of the time goes into pybind11's headers.
set_target_properties(percept_core PROPERTIES OUTPUT_NAME _core UNITY_BUILD ON
                      LIBRARY_OUTPUT_DIRECTORY "$<1:${package}>")

# It exports nothing but its entry, or a plug-in that also includes percept would share our variables.
if(APPLE)
  target_link_options(percept_core PRIVATE LINKER:-exported_symbol,_PyInit__core)
elseif(NOT WIN32)
  set(exports "${CMAKE_CURRENT_BINARY_DIR}/exports.map")
  file(CONFIGURE OUTPUT "${exports}" CONTENT "{ global: PyInit__core; local: *; };\n")
  target_link_options(percept_core PRIVATE "LINKER:--version-script=${exports}")
endif()

if(percept_levels)
  # The package carries the library, at each level.
  set_target_properties(percept_core PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN"
                        INSTALL_RPATH_USE_LINK_PATH ON)
  add_custom_command(TARGET percept_core POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_FILE:percept_compiled> "${package}" VERBATIM)
  foreach(level IN LISTS percept_levels)
    add_custom_command(TARGET percept_core POST_BUILD
      COMMAND "${CMAKE_COMMAND}" -E make_directory "${package}/glibc-hwcaps/${level}"
      COMMAND "${CMAKE_COMMAND}" -E copy $<TARGET_FILE:percept_${level}> "${package}/glibc-hwcaps/${level}" VERBATIM)
  endforeach()
endif()

file(GLOB scripts CONFIGURE_DEPENDS percept/*.py percept/*.pyi percept/py.typed)
add_custom_command(OUTPUT "${package}/__init__.pyi"
  COMMAND "${CMAKE_COMMAND}" -E copy ${scripts} "${package}"
  COMMAND "${Python_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/write_stubs.py" "${package}"
  DEPENDS percept_core write_stubs.py ${scripts} VERBATIM)
add_custom_target(percept_python ALL DEPENDS "${package}/__init__.pyi")
