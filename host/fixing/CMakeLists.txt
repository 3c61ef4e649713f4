fxfix_module(fixing
  SOURCES board.cpp readings.cpp reconciliation.cpp remarks.cpp schedule.cpp spot_rates.cpp tracker.cpp
    trade_ledger.cpp trail.cpp trails.cpp valuation.cpp window_keeper.cpp
  USES fxfix_core fxfix_engine fxfix_rules)
