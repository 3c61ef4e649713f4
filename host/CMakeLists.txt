foreach(part core capture engine feed tables rules fixing reference)
  add_subdirectory(${part})
endforeach()
