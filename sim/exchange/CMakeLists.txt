fxfix_module(exchange
  SOURCES contract.cpp desk.cpp encoder.cpp lines.cpp load.cpp order_book.cpp plain.cpp session.cpp
    wire_tap.cpp
  USES fxfix_core fxfix_rules)
