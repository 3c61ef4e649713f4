fxfix_module(exercise
  SOURCES accountability.cpp assignment.cpp exercise.cpp flip.cpp lottery.cpp prices.cpp series.cpp
  USES fxfix_fixing fxfix_rules)
