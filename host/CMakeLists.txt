foreach(part core system input capture card engine feed recovery tables ticks rules fixing exercise reference pipeline
    replay journal publish store view web live doctor selftest cli)
  add_subdirectory(${part})
endforeach()

fxfix_hot(fxfix_feed fxfix_pipeline)
