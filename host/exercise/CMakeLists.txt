fxfix_module(exercise
  SOURCES accountability.cpp assignment.cpp day_book.cpp exercise.cpp expiring_book.cpp flip.cpp
    lottery.cpp prices.cpp series.cpp
  USES fxfix_fixing fxfix_rules)
