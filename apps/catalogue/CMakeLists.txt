add_library(percept_parameters STATIC advice.cpp parameters.cpp)
target_include_directories(percept_parameters PUBLIC ..)
percept_build(percept_parameters percept_light_headers)

file(GLOB sources CONFIGURE_DEPENDS models/*.cpp stimuli/*.cpp tasks/*.cpp)
add_library(percept_catalogue STATIC catalogue.cpp citations.cpp designing.cpp entries.cpp folders.cpp
            matching.cpp readers.cpp sweeping.cpp training.cpp ${sources})
target_link_libraries(percept_catalogue PUBLIC percept_parameters)
percept_build(percept_catalogue percept_light_headers)
