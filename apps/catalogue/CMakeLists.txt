add_library(percept_parameters STATIC advice.cpp parameters.cpp)
target_include_directories(percept_parameters PUBLIC ..)
percept_build(percept_parameters percept_light_headers)

# The default network goes inside the library, which then runs from any folder.
set(network_file "${PROJECT_SOURCE_DIR}/examples/data/network.npz")
file(READ "${network_file}" network HEX)
string(REGEX REPLACE "(................................)" "\\1\n" network "${network}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," network "${network}")
configure_file(network.cpp.in network.cpp @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${network_file}")
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/network.cpp" PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)

file(GLOB sources CONFIGURE_DEPENDS models/*.cpp stimuli/*.cpp tasks/*.cpp)
add_library(percept_catalogue STATIC catalogue.cpp entries.cpp folders.cpp readers.cpp sweeping.cpp
            training.cpp ${sources} "${CMAKE_CURRENT_BINARY_DIR}/network.cpp")
target_link_libraries(percept_catalogue PUBLIC percept_parameters)
percept_build(percept_catalogue percept_light_headers)
