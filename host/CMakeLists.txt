foreach(part core capture engine feed tables rules fixing exercise reference pipeline replay publish cli)
  add_subdirectory(${part})
endforeach()
