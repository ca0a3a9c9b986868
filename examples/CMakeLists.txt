find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

# Each file here and in papers/ is a program of the same name.
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS examples)
  cmake_path(GET source STEM name)
  percept_program(example_${name} bin SOURCES ${source})
endforeach()

add_library(percept_terminal STATIC cli/terminal.cpp cli/parameters.cpp)
target_include_directories(percept_terminal PUBLIC .)
target_compile_definitions(percept_terminal PRIVATE PERCEPT_VERSION="${PROJECT_VERSION}")
target_link_libraries(percept_terminal PRIVATE percept::percept percept_flags CLI11::CLI11)

add_library(percept_paper STATIC papers/support/paper.cpp)
target_link_libraries(percept_paper PUBLIC percept_terminal PRIVATE percept::io percept_flags)
file(GLOB papers CONFIGURE_DEPENDS papers/*.cpp)
foreach(source IN LISTS papers)
  cmake_path(GET source STEM name)
  percept_program(${name} bin SOURCES ${source} LINK percept_paper)
endforeach()

# The default network goes inside the program, which then runs from any folder.
file(READ data/network.npz network HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" network "${network}")
configure_file(cli/network.cpp.in network.cpp @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS data/network.npz)
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/network.cpp" PROPERTIES COMPILE_OPTIONS -w)

file(GLOB sources CONFIGURE_DEPENDS cli/commands/*.cpp cli/models/*.cpp)
percept_program(percept_cli bin SOURCES cli/main.cpp cli/catalogue.cpp ${sources}
                "${CMAKE_CURRENT_BINARY_DIR}/network.cpp"
                LINK percept_terminal nlohmann_json::nlohmann_json)
set_target_properties(percept_cli PROPERTIES OUTPUT_NAME percept)
if(TARGET percept::mpi)
  target_link_libraries(percept_cli PRIVATE percept::mpi)
  target_compile_definitions(percept_cli PRIVATE PERCEPT_WITH_MPI)
endif()
