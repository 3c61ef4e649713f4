add_subdirectory(exchange)
add_subdirectory(kernel)
