# Finds Eigen 3.4 or later. Its config files accept only their own major version, and that of 3.4
# no range, so the version is checked here.
macro(percept_find_eigen)
  find_package(Eigen3 NO_MODULE ${ARGN})
  if(Eigen3_FOUND AND Eigen3_VERSION VERSION_LESS 3.4)
    find_package(Eigen3 3.4 NO_MODULE ${ARGN})  # Looks further, or says what is wrong.
  endif()
endmacro()
