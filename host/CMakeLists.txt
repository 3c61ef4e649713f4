foreach(part core capture engine feed tables rules fixing exercise reference pipeline replay publish cli)
  add_subdirectory(${part})
endforeach()

fxfix_hot(fxfix_feed fxfix_pipeline)
