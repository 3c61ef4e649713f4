# The language, the warnings and the sanitizers.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# The modules go into the shared library too, which shows only its own interface.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

set(CMAKE_UNITY_BUILD ${FXFIX_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

find_program(FXFIX_CCACHE ccache)
if(FXFIX_CCACHE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${FXFIX_CCACHE})
endif()

# Designated initialisers leave fields out on purpose, and every field has a default.
set(FXFIX_WARNINGS
  -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast -Wcast-qual
  -Wnon-virtual-dtor -Woverloaded-virtual -Wdouble-promotion -Wimplicit-fallthrough -Wformat=2
  -Wno-missing-field-initializers)
if(FXFIX_WERROR)
  list(APPEND FXFIX_WARNINGS -Werror)
endif()

add_compile_options(-ffile-prefix-map=${PROJECT_SOURCE_DIR}/= -ffile-prefix-map=${PROJECT_BINARY_DIR}/=)
add_link_options(-Wl,--as-needed)
# A parent project that names no build type still wants a fast packet path.
add_compile_options($<$<CONFIG:>:-O2>)

if(FXFIX_SANITIZE)
  add_compile_options(-fsanitize=${FXFIX_SANITIZE} -fno-sanitize-recover=all -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${FXFIX_SANITIZE})
endif()
