find_package(Catch2 REQUIRED)

add_library(percept_test_main STATIC support/main.cpp)
target_include_directories(percept_test_main PUBLIC .)
target_link_libraries(percept_test_main PUBLIC Catch2::Catch2 PRIVATE percept_flags)
target_compile_features(percept_test_main PRIVATE cxx_std_20)
target_compile_options(percept_test_main PRIVATE ${percept_unoptimised})
percept_headers(percept_test_headers LIGHT LINK percept_test_main HEADERS support/catch.hpp)

# One program holds every <directory>/<name>_test.cpp, and Catch picks a file's tests by its name.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
percept_program(percept_tests tests percept_test_headers SOURCES ${sources} release/names.cpp
                LINK percept_test_main)
set_target_properties(percept_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 10)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "_test\\.cpp$" "" name "${source}")
  cmake_path(GET source STEM stem)
  add_test(NAME ${name} COMMAND percept_tests --filenames-as-tags "[#${stem}]")
  # The loader picks the best copy of a portable library, so the one for SSE2 gets a run of its own.
  if(percept_levels AND NOT name MATCHES "claims|table1|^(io|analysis)/")
    add_test(NAME sse2/${name} COMMAND percept_tests --filenames-as-tags "[#${stem}]")
    set_tests_properties(sse2/${name} PROPERTIES ENVIRONMENT "LD_PRELOAD=$<TARGET_FILE:percept_compiled>")
    list(APPEND name sse2/${name})
  endif()
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
  if(NOT CMAKE_CROSSCOMPILING)  # An emulator is some hundred times slower.
    set_tests_properties(${name} PROPERTIES TIMEOUT 900)
  endif()
endforeach()

# From the headers, since the compiled library shows its callers no C library.
add_executable(percept_io_host io/host.cpp)
add_library(percept_io_host_first OBJECT io/host.cpp)
target_compile_definitions(percept_io_host_first PRIVATE PERCEPT_LIBRARIES_FIRST)
foreach(host percept_io_host percept_io_host_first)
  target_link_libraries(${host} PRIVATE percept::io percept_flags)
  target_compile_options(${host} PRIVATE ${percept_unoptimised})
endforeach()
add_test(NAME io/host COMMAND percept_io_host)

if(TARGET percept_core AND TARGET percept_cli)
  get_directory_property(interpreter DIRECTORY ../apps/python DEFINITION Python_EXECUTABLE)
  add_test(NAME python COMMAND "${interpreter}" -B -m pytest -q -p no:cacheprovider python
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(python PROPERTIES TIMEOUT 900 ENVIRONMENT
    "PERCEPT_BIN=${PROJECT_BINARY_DIR}/bin;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()

# The programs are tested from outside, on files that NumPy, Pillow and tifffile make and read.
function(percept_python_works result candidate)
  execute_process(COMMAND "${candidate}" -c "import numpy, scipy, PIL, tifffile, h5py, matplotlib"
                  RESULT_VARIABLE failed ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
foreach(folder /usr/bin "")
  find_program(python_candidate python3 HINTS ${folder} NO_CACHE)
  set(usable TRUE)
  percept_python_works(usable "${python_candidate}")
  if(usable)
    set(python "${python_candidate}")
    break()
  endif()
  unset(python_candidate)
endforeach()
if(NOT python OR NOT TARGET percept_cli)
  message(WARNING "Leaving out tests/cli, which needs the programs and NumPy, SciPy, Pillow, tifffile, h5py and Matplotlib")
  return()
endif()
list(JOIN percept_formats " " formats)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  add_test(NAME cli/${name} COMMAND "${python}" -B -m unittest ${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/cli")
  set_tests_properties(cli/${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "PERCEPT_BIN=${PROJECT_BINARY_DIR}/bin;PERCEPT_FORMATS=${formats};PERCEPT_MPIEXEC=$<$<TARGET_EXISTS:percept::mpi>:${MPIEXEC_EXECUTABLE}>")
endforeach()
