fxfix_module(mdp FOLDERS mdp offload USES fxfix_rules GROUP packet_path)
fxfix_hot(fxfix_mdp)

fxfix_module(capture FOLDERS capture tcp_replay USES fxfix_mdp)
fxfix_module(market
  FOLDERS definitions ticks ticks/readers
  USES fxfix_capture
  HIDES pugixml::pugixml)

# Apart, so that DPDK's compiler flags reach no other code.
if(FXFIX_DPDK)
  fxfix_module(dpdk
    SOURCES capture/dpdk/dpdk.cpp capture/dpdk/plugins.cpp capture/dpdk/port.cpp
    USES fxfix_market
    HIDES PkgConfig::DPDK
    APART)
elseif(FXFIX_PROGRAM)
  fxfix_module(dpdk SOURCES capture/dpdk/absent.cpp USES fxfix_market HIDES fxfix_features APART)
endif()
