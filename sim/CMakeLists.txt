add_subdirectory(exchange)
add_subdirectory(card)
add_subdirectory(kernel)
