# The header-only targets that users link. They carry no compiler flags.
include(PerceptEigen)
include(PerceptFormats)
percept_find_eigen(REQUIRED)
find_package(PerceptFFTW REQUIRED)
find_package(Threads REQUIRED)

add_library(percept INTERFACE)
add_library(percept::percept ALIAS percept)
target_compile_features(percept INTERFACE cxx_std_20)
target_include_directories(percept INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(percept INTERFACE
  Eigen3::Eigen PerceptFFTW::fftw3 PerceptFFTW::fftw3f Threads::Threads)

# The commit is looked up now, and again at each build.
set(percept_commit_file "${PROJECT_BINARY_DIR}/include/percept/core/detail/commit.inc")
set(write_commit "${CMAKE_COMMAND}" "-Dsource=${PROJECT_SOURCE_DIR}" "-Doutput=${percept_commit_file}"
    -P "${CMAKE_CURRENT_LIST_DIR}/PerceptCommit.cmake")
execute_process(COMMAND ${write_commit})
add_custom_target(percept_commit ${write_commit} BYPRODUCTS "${percept_commit_file}" COMMENT "Looking up percept's commit" VERBATIM)
add_dependencies(percept percept_commit)

function(percept_component name)
  add_library(percept_${name} INTERFACE)
  add_library(percept::${name} ALIAS percept_${name})
  set_target_properties(percept_${name} PROPERTIES EXPORT_NAME ${name})
  target_link_libraries(percept_${name} INTERFACE percept ${ARGN})
endfunction()

if(percept_builds_programs OR PERCEPT_COMPILED)
  set(need REQUIRED)
else()
  set(need QUIET)
endif()
find_package(PNG ${need})
find_package(JPEG ${need})
find_package(TIFF ${need})
if(PNG_FOUND AND JPEG_FOUND AND TIFF_FOUND)
  percept_component(io PNG::PNG JPEG::JPEG TIFF::TIFF ZLIB::ZLIB)
  percept_add_formats(percept_io)
endif()

if(PERCEPT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    percept_component(mpi MPI::MPI_CXX)
  endif()
endif()
