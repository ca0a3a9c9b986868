# Install rules. Every path is relative, so that a prefix can be moved.
include(CMakePackageConfigHelpers)
set(config_dir "${CMAKE_INSTALL_DATADIR}/cmake/percept")
set(pkgconfig_dir "${CMAKE_INSTALL_DATADIR}/pkgconfig")

install(DIRECTORY include/percept TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
foreach(target percept percept_io percept_mpi percept_compiled)
  if(TARGET ${target})
    install(TARGETS ${target} EXPORT ${target}-targets)
    install(EXPORT ${target}-targets NAMESPACE percept:: DESTINATION "${config_dir}")
  endif()
endforeach()
if(TARGET percept_cli)
  install(TARGETS percept_cli)
  if(TARGET percept_cli_mpi)
    install(TARGETS percept_cli_mpi)
  endif()
  # The program holds a network trained on the photographs.
  install(FILES examples/data/CREDITS.md TYPE DOC)
endif()

write_basic_package_version_file(percept-config-version.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/percept-config.cmake cmake/FindPerceptFFTW.cmake cmake/PerceptEigen.cmake
              cmake/PerceptFormats.cmake
              "${PROJECT_BINARY_DIR}/percept-config-version.cmake"
        DESTINATION "${config_dir}")

file(RELATIVE_PATH pkgconfig_to_include
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
get_target_property(eigen_include Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
list(GET eigen_include 0 eigen_include)
set(format_flags)
set(format_libraries)
set(format_packages)
set(debian_BMP libstb-dev)
set(debian_GIF libgif-dev)
set(debian_MAT libmatio-dev)
set(debian_WEBP libwebp-dev)
foreach(format IN LISTS percept_formats)
  get_target_property(libraries PerceptFormat::${format} INTERFACE_LINK_LIBRARIES)
  list(JOIN libraries " " libraries)
  string(APPEND format_flags " -DPERCEPT_WITH_${format} -I${percept_${format}_include}")
  string(APPEND format_libraries " ${libraries}")
  string(APPEND format_packages ", ${debian_${format}}")
endforeach()
file(RELATIVE_PATH pkgconfig_to_lib
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_LIBDIR}")
set(modules percept percept-io)
if(PERCEPT_COMPILED)
  list(APPEND modules percept-compiled)
endif()
foreach(name IN LISTS modules)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${pkgconfig_dir}")
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_CONTACT "The percept authors")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  # These bring the libraries that the program links. A scan would also demand MPI, for percept-mpi.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libeigen3-dev (>= 3.4), libfftw3-dev, libpng-dev, libjpeg-dev, libtiff-dev${format_packages}")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
  include(CPack)
endif()
