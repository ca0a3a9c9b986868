# Install rules. Every path is relative, so that a prefix can be moved.
include(CMakePackageConfigHelpers)
set(config_dir "${CMAKE_INSTALL_DATADIR}/cmake/percept")
set(pkgconfig_dir "${CMAKE_INSTALL_DATADIR}/pkgconfig")

install(DIRECTORY include/percept TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
foreach(target percept percept_io percept_mpi)
  if(TARGET ${target})
    install(TARGETS ${target} EXPORT ${target}-targets)
    install(EXPORT ${target}-targets NAMESPACE percept:: DESTINATION "${config_dir}")
  endif()
endforeach()
if(TARGET percept_cli)
  install(TARGETS percept_cli)
  # The program holds a network trained on the photographs.
  install(FILES examples/data/CREDITS.md TYPE DOC)
endif()

write_basic_package_version_file(percept-config-version.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES cmake/percept-config.cmake cmake/FindPerceptFFTW.cmake
              "${PROJECT_BINARY_DIR}/percept-config-version.cmake"
        DESTINATION "${config_dir}")

file(RELATIVE_PATH pkgconfig_to_include
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
get_target_property(eigen_include Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
list(GET eigen_include 0 eigen_include)
foreach(name percept percept-io)
  configure_file(cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${pkgconfig_dir}")
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_CONTACT "The percept authors")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libeigen3-dev (>= 3.4), libfftw3-dev, libpng-dev, libjpeg-dev, libtiff-dev")
  include(CPack)
endif()
