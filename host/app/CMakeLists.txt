add_subdirectory(library)
if(NOT FXFIX_PROGRAM)
  return()
endif()

fxfix_embed(texts ExampleSettings live/fxfix.toml)
fxfix_module(app
  FOLDERS doctor inspect live replay setup system
  SOURCES ${texts}
  USES fxfix_dpdk fxfix_engines fxfix_features fxfix_http fxfix_record)

fxfix_module(vectors FOLDERS selftest USES fxfix_engines fxfix_exchange fxfix_packet_path UNFUZZED)

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER commands EXCLUDE REGEX "/main.cpp$")
fxfix_module(cli SOURCES ${commands} USES fxfix_app fxfix_vectors HIDES CLI11::CLI11 UNFUZZED)

add_executable(fxfix_program cli/main.cpp)
set_target_properties(fxfix_program PROPERTIES OUTPUT_NAME fxfix)
target_compile_options(fxfix_program PRIVATE ${FXFIX_WARNINGS})
target_link_libraries(fxfix_program PRIVATE fxfix_cli)
add_dependencies(fxfix fxfix_program)
