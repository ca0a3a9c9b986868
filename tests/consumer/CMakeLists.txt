# A project outside the checkout; scripts/consumers.sh copies it there.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
add_compile_options(-Wall -Wextra -Wconversion -Werror)

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(percept GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(percept)
else()
  find_package(percept 0.1 REQUIRED)
endif()
get_target_property(flags percept::percept INTERFACE_COMPILE_OPTIONS)
if(flags)
  message(FATAL_ERROR "percept::percept exports compiler flags: ${flags}")
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE percept::percept)
if(OPENMP)
  find_package(OpenMP REQUIRED)
  target_link_libraries(consumer PRIVATE OpenMP::OpenMP_CXX)
endif()

# One object is linked twice, and its copy gives up main().
if(TARGET percept::io)
  add_library(once OBJECT EXCLUDE_FROM_ALL everything.cpp)
  target_link_libraries(once PUBLIC percept::io)
  add_custom_command(OUTPUT twin.o DEPENDS once $<TARGET_OBJECTS:once>
    COMMAND "${CMAKE_OBJCOPY}" --localize-symbol=main $<TARGET_OBJECTS:once> twin.o)
  add_executable(everything EXCLUDE_FROM_ALL twin.o)
  target_link_libraries(everything PRIVATE once)
endif()

add_executable(models EXCLUDE_FROM_ALL models.cpp)
target_link_libraries(models PRIVATE percept::percept)

if(TARGET percept::compiled)
  add_executable(compiled EXCLUDE_FROM_ALL everything.cpp)
  target_link_libraries(compiled PRIVATE percept::compiled)
endif()
