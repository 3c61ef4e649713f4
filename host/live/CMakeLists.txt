fxfix_embed(texts ExampleSettings fxfix.toml)
fxfix_module(live
  SOURCES ${texts} alarms.cpp annexes.cpp announcer.cpp appliance.cpp archive.cpp controller.cpp front.cpp
    health.cpp ports.cpp publisher.cpp service.cpp settings.cpp spool.cpp watched_file.cpp words.cpp
  USES fxfix_dpdk fxfix_engines fxfix_journal fxfix_parts fxfix_pipeline fxfix_publish fxfix_recovery
    fxfix_reference fxfix_store fxfix_web
  HIDES PkgConfig::SYSTEMD)
