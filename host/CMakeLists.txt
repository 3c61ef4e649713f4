foreach(part core capture engine)
  add_subdirectory(${part})
endforeach()
