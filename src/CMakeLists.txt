# The optional compiled library: the .ipp files of include/, instantiated for float and double.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(percept_compiled STATIC ${sources})
add_library(percept::compiled ALIAS percept_compiled)
set_target_properties(percept_compiled PROPERTIES EXPORT_NAME compiled OUTPUT_NAME percept)
target_compile_definitions(percept_compiled PUBLIC PERCEPT_COMPILED)
target_link_libraries(percept_compiled PUBLIC percept::io PRIVATE $<BUILD_INTERFACE:percept_flags>)
target_precompile_headers(percept_compiled PRIVATE <Eigen/Core> <filesystem> <mutex> <variant>)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Users may link it into a shared object; calls within it stay direct.
  set_target_properties(percept_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(percept_compiled PRIVATE $<$<NOT:$<PLATFORM_ID:Darwin,Windows>>:-fno-semantic-interposition>)
endif()
