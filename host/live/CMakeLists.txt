fxfix_module(live
  SOURCES alarms.cpp announcer.cpp appliance.cpp controller.cpp desk.cpp front.cpp
    health.cpp ports.cpp publisher.cpp service.cpp settings.cpp spool.cpp words.cpp
  USES fxfix_pipeline fxfix_publish fxfix_recovery fxfix_reference
  HIDES PkgConfig::SYSTEMD)
fxfix_embed(fxfix_live ExampleSettings ${CMAKE_CURRENT_SOURCE_DIR}/fxfix.toml)
