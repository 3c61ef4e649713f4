if(NOT FXFIX_XRT)
  fxfix_module(card SOURCES xclbin.cpp USES fxfix_card_layout fxfix_core HIDES pugixml::pugixml)
  return()
endif()

fxfix_module(card
  SOURCES card.cpp runtime.cpp xclbin.cpp
  USES fxfix_card_layout fxfix_core
  HIDES pugixml::pugixml ${CMAKE_DL_LIBS}
  APART)
target_include_directories(fxfix_card SYSTEM PRIVATE ${OPENCL_INCLUDE})
target_compile_definitions(fxfix_card PRIVATE FXFIX_XRT_FOLDER="${FXFIX_XRT_FOLDER}")

# XRT looks for its driver in $XILINX_XRT/lib, which is not where Debian puts it.
set(root ${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER})
file(MAKE_DIRECTORY ${root}/debian/lib)
file(CREATE_LINK /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/libxrt_core.so.2 ${root}/debian/lib/libxrt_core.so.2 SYMBOLIC)
