# The optional compiled library: the .ipp files of include/, instantiated for float and double.
#
# A portable build for x86-64 Linux makes it shared, and once more for each of PERCEPT_LEVELS. From
# glibc 2.33 on, the loader picks the best that the processor runs, out of glibc-hwcaps/LEVEL/.
include(CheckCXXCompilerFlag)
include(PerceptSettings)
percept_find_settings(settings)
set(levels)
# Those digits are packets of 16 bytes and a plain malloc(), as with no -march or with an old one.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64
   AND NOT PERCEPT_NATIVE AND settings MATCHES "1016016016016$")
  foreach(level IN LISTS PERCEPT_LEVELS)
    string(MAKE_C_IDENTIFIER "percept_knows_${level}" known)
    check_cxx_compiler_flag(-march=${level} ${known})
    if(${known})
      list(APPEND levels ${level})
    endif()
  endforeach()
endif()
set(percept_levels "${levels}" PARENT_SCOPE)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
# Each commit changes it, and must not cost more than that file.
set_source_files_properties(version.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set(definitions PERCEPT_COMPILED=${settings})

function(percept_library_part target kind)
  add_library(${target} ${kind} ${ARGN})
  target_compile_definitions(${target} PUBLIC ${definitions})
  target_link_libraries(${target} PUBLIC percept::io PRIVATE $<BUILD_INTERFACE:percept_flags>)
  target_precompile_headers(${target} PRIVATE <Eigen/Core> <filesystem> <mutex> <variant>)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME percept UNITY_BUILD_BATCH_SIZE 6)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Users may link it into a shared object; calls within it stay direct.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE
      $<$<NOT:$<PLATFORM_ID:Darwin,Windows>>:-fno-semantic-interposition>
      $<$<AND:$<BOOL:${levels}>,$<CXX_COMPILER_ID:GNU>>:-fno-gnu-unique>)
  endif()
  if(kind STREQUAL SHARED)
    # Its names change with each release; see core/detail/abi.hpp.
    set_target_properties(${target} PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    set(exports "${CMAKE_CURRENT_SOURCE_DIR}/portable/exports.map")
    set(shared "${CMAKE_CURRENT_SOURCE_DIR}/portable/shared.list")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}" "LINKER:--dynamic-list=${shared}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${exports}" "${shared}")
  endif()
endfunction()

if(NOT levels)
  percept_library_part(percept_compiled STATIC ${sources})
else()
  list(APPEND definitions PERCEPT_PORTABLE)
  set(plain analysis.cpp experiments.cpp files.cpp images.cpp scoring.cpp stimuli.cpp version.cpp)
  list(REMOVE_ITEM sources ${plain})
  percept_library_part(percept_plain OBJECT ${plain})
  percept_library_part(percept_compiled SHARED ${sources} $<TARGET_OBJECTS:percept_plain>)
  foreach(level IN LISTS levels)
    percept_library_part(percept_${level} SHARED ${sources} portable/aligned_malloc.cpp)
    # Last, since the linker keeps the first copy of an inline function.
    target_link_libraries(percept_${level} PRIVATE "$<FILTER:$<TARGET_OBJECTS:percept_plain>,INCLUDE,[.]o$>")
    target_compile_options(percept_${level} PRIVATE -march=${level} -fno-builtin-malloc ${percept_false_alarms})
    # Each level lays out and frees Eigen's arrays as its callers do.
    target_compile_definitions(percept_${level} PRIVATE
      EIGEN_MAX_ALIGN_BYTES=16 EIGEN_MAX_STATIC_ALIGN_BYTES=16 EIGEN_MALLOC_ALREADY_ALIGNED=1)
    target_link_options(percept_${level} PRIVATE LINKER:--wrap=malloc)
    set_target_properties(percept_${level} PROPERTIES
      LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/glibc-hwcaps/${level}")
    add_dependencies(percept_${level} percept_plain)
    add_dependencies(percept_compiled percept_${level})
  endforeach()
endif()
add_library(percept::compiled ALIAS percept_compiled)
set_target_properties(percept_compiled PROPERTIES EXPORT_NAME compiled)
