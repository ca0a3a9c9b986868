find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

# Parsing arguments takes no time to run, and a long time to optimise.
add_library(percept_terminal STATIC record.cpp terminal.cpp)
target_compile_options(percept_terminal PRIVATE ${percept_unoptimised})
target_link_libraries(percept_terminal PUBLIC percept_parameters
                      PRIVATE ${percept_library} percept_flags CLI11::CLI11 nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS commands/*.cpp)
add_library(percept_commands STATIC main.cpp files.cpp movie.cpp ${sources})
percept_build(percept_commands percept_light_headers LINK percept_catalogue percept_terminal)

percept_program(percept_cli bin percept_light_headers SOURCES launch/alone.cpp
                LINK percept_commands percept_catalogue)
set_target_properties(percept_cli PROPERTIES OUTPUT_NAME percept)
if(TARGET percept::mpi)
  percept_program(percept_cli_mpi bin percept_light_headers SOURCES launch/mpi.cpp
                  LINK percept_commands percept_catalogue percept::mpi)
  set_target_properties(percept_cli_mpi PROPERTIES OUTPUT_NAME percept-mpi
                        DISABLE_PRECOMPILE_HEADERS ON)
  add_dependencies(percept_cli percept_cli_mpi)
endif()
