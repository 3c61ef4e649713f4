fxfix_module(exchange
  SOURCES contract.cpp desk.cpp encoder.cpp lines.cpp load.cpp on_air.cpp order_book.cpp plain.cpp
    replay_service.cpp session.cpp vendors.cpp wire_tap.cpp
  USES fxfix_capture fxfix_core fxfix_rules fxfix_system)
