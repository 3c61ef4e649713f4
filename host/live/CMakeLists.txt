fxfix_module(live
  SOURCES alarms.cpp annexes.cpp announcer.cpp appliance.cpp archive.cpp controller.cpp desk.cpp front.cpp
    health.cpp ports.cpp publisher.cpp service.cpp settings.cpp spool.cpp words.cpp
  USES fxfix_journal fxfix_pipeline fxfix_publish fxfix_recovery fxfix_reference fxfix_store fxfix_web
  HIDES PkgConfig::SYSTEMD)
fxfix_embed(fxfix_live ExampleSettings ${CMAKE_CURRENT_SOURCE_DIR}/fxfix.toml)
