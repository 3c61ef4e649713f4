fxfix_module(feed
  SOURCES arbiter.cpp definition.cpp feed.cpp market.cpp packet.cpp packet_pool.cpp securities.cpp
  USES fxfix_core)
