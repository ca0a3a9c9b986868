# FFTW ships no CMake config on most systems. Defines PerceptFFTW::fftw3 and PerceptFFTW::fftw3f.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PerceptFFTW_PC QUIET fftw3 fftw3f)
endif()
find_path(PerceptFFTW_INCLUDE_DIR fftw3.h HINTS ${PerceptFFTW_PC_INCLUDE_DIRS})
find_library(PerceptFFTW_fftw3 fftw3 HINTS ${PerceptFFTW_PC_LIBRARY_DIRS})
find_library(PerceptFFTW_fftw3f fftw3f HINTS ${PerceptFFTW_PC_LIBRARY_DIRS})
mark_as_advanced(PerceptFFTW_INCLUDE_DIR PerceptFFTW_fftw3 PerceptFFTW_fftw3f)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(PerceptFFTW
  REQUIRED_VARS PerceptFFTW_fftw3 PerceptFFTW_fftw3f PerceptFFTW_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "percept needs FFTW 3 in float and double (Debian: libfftw3-dev)")

foreach(precision fftw3 fftw3f)
  if(PerceptFFTW_FOUND AND NOT TARGET PerceptFFTW::${precision})
    add_library(PerceptFFTW::${precision} UNKNOWN IMPORTED)
    set_target_properties(PerceptFFTW::${precision} PROPERTIES
      IMPORTED_LOCATION "${PerceptFFTW_${precision}}"
      INTERFACE_INCLUDE_DIRECTORIES "${PerceptFFTW_INCLUDE_DIR}")
  endif()
endforeach()
