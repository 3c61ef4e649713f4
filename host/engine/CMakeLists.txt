# The interface and the cpu engine, which are all that the library needs.
fxfix_module(engine FOLDERS cpu SOURCES card_failure.cpp mismatch.cpp USES fxfix_market)
if(NOT FXFIX_PROGRAM)
  return()
endif()

set(sources engines.cpp make_engine.cpp offloaded_engine.cpp)
set(hidden fxfix_features pugixml::pugixml)
if(FXFIX_VERILATOR)
  list(APPEND sources rtl/rtl_engine.cpp rtl/rtl_packet_engine.cpp)
  list(APPEND hidden fxfix_kernel_model)
else()
  list(APPEND sources rtl/absent.cpp)
endif()
if(FXFIX_XRT)
  list(APPEND sources xrt/card_runner.cpp xrt/xrt_engine.cpp)
  list(APPEND hidden fxfix_card)

  # Apart, so that OpenCL's headers reach no other code.
  fxfix_module(card
    SOURCES xrt/card.cpp xrt/compute_units.cpp xrt/runtime.cpp xrt/xclbin.cpp
    USES fxfix_engine
    HIDES pugixml::pugixml ${CMAKE_DL_LIBS}
    APART)
  target_include_directories(fxfix_card SYSTEM PRIVATE ${OPENCL_INCLUDE})
  target_compile_definitions(fxfix_card PRIVATE FXFIX_XRT_FOLDER="${FXFIX_XRT_FOLDER}")

  # XRT looks for its driver in $XILINX_XRT/lib, which is not where Debian puts it.
  set(root ${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER})
  file(MAKE_DIRECTORY ${root}/debian/lib)
  foreach(driver libxrt_core.so.2 libxrt_hwemu.so.2)
    file(CREATE_LINK /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/${driver} ${root}/debian/lib/${driver} SYMBOLIC)
  endforeach()
else()
  list(APPEND sources xrt/absent.cpp xrt/xclbin.cpp)
endif()
# Apart, so that turning a feature off compiles little again.
fxfix_module(engines FOLDERS selftest SOURCES ${sources} USES fxfix_engine HIDES ${hidden} APART)
