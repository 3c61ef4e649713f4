fxfix_module(feed
  SOURCES arbiter.cpp definition.cpp feed.cpp market.cpp packet.cpp packet_pool.cpp restorer.cpp
    securities.cpp snapshot.cpp
  USES fxfix_core)
