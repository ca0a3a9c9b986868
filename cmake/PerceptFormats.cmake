# The optional image formats. Our build and an installed percept-config.cmake both use this.
# -DPERCEPT_WITH_GIF=OFF, and so on, leaves one out.

# percept_add_formats(<interface target>) adds those whose libraries are found, and lists them in
# percept_formats.
function(percept_add_formats target)
  set(GIF gif_lib.h gif)
  set(HDF5 hdf5.h hdf5)  # For MAT files of version 7.3.
  set(WEBP webp/demux.h webpdemux webp)
  set(found)
  if(DEFINED PERCEPT_WITH_MAT AND NOT DEFINED PERCEPT_WITH_HDF5)
    set(PERCEPT_WITH_HDF5 ${PERCEPT_WITH_MAT})  # Its released name.
  endif()
  foreach(format GIF HDF5 WEBP)
    if(DEFINED PERCEPT_WITH_${format} AND NOT PERCEPT_WITH_${format})
      continue()
    endif()
    list(POP_FRONT ${format} header)
    find_path(percept_${format}_include ${header} PATH_SUFFIXES hdf5/serial)
    mark_as_advanced(percept_${format}_include)
    set(libraries)
    foreach(name IN LISTS ${format})
      find_library(percept_${name}_library ${name} PATH_SUFFIXES hdf5/serial)
      mark_as_advanced(percept_${name}_library)
      list(APPEND libraries "${percept_${name}_library}")
    endforeach()
    if(NOT percept_${format}_include OR libraries MATCHES NOTFOUND)
      continue()
    endif()
    if(NOT TARGET PerceptFormat::${format})
      add_library(PerceptFormat::${format} INTERFACE IMPORTED)
      set_target_properties(PerceptFormat::${format} PROPERTIES
        INTERFACE_COMPILE_DEFINITIONS PERCEPT_WITH_${format}
        INTERFACE_INCLUDE_DIRECTORIES "${percept_${format}_include}"
        INTERFACE_LINK_LIBRARIES "${libraries}")
    endif()
    set_property(TARGET ${target} APPEND PROPERTY
      INTERFACE_LINK_LIBRARIES $<BUILD_INTERFACE:PerceptFormat::${format}>)
    list(APPEND found ${format})
  endforeach()
  set(percept_formats "${found}" PARENT_SCOPE)
endfunction()
