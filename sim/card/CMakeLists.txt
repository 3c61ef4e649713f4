if(NOT FXFIX_VERILATOR OR NOT FXFIX_XRT)
  return()
endif()

execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/rtl-sources OUTPUT_VARIABLE card_sources)
string(STRIP "${card_sources}" card_sources)
string(REPLACE "\n" ";" card_sources "${card_sources}")

fxfix_verilate(card_rtl TOP fxfix SOURCES ${card_sources} TRACE RUNTIME_OF fxfix_kernel_rtl)
fxfix_module(card_model
  SOURCES axi_memory.cpp card_model.cpp device_memory.cpp
  USES fxfix_base fxfix_kernel_model
  HIDES fxfix_card_rtl
  APART)

# The driver borrows objects from XRT's archives, and so fits this one version.
find_path(XRT_INCLUDE xclbin.h PATH_SUFFIXES xrt)
find_library(XRT_CORE_ARCHIVE libxrt_core.a)
find_library(XRT_EMULATION_ARCHIVE libxrt_swemu.a)
find_library(XRT_UTILITIES xrt_coreutil)
if(XRT_INCLUDE AND XRT_EMULATION_ARCHIVE)
  file(STRINGS ${XRT_INCLUDE}/version.h xrt_fits REGEX "XRT_VERSION\\(2, 13\\)")
endif()
if(NOT xrt_fits)
  message(STATUS "The simulated card needs XRT 2.13, so --engine xrt will need a real one")
  return()
endif()

set(borrowed system_swemu.cxx.o device_swemu.cxx.o system_pcie.cpp.o device_pcie.cpp.o)
add_custom_command(OUTPUT ${borrowed} aie_stubs.cpp.o
  COMMAND ${CMAKE_AR} x ${XRT_EMULATION_ARCHIVE} ${borrowed}
  COMMAND ${CMAKE_AR} x ${XRT_CORE_ARCHIVE} aie_stubs.cpp.o
  DEPENDS ${XRT_EMULATION_ARCHIVE} ${XRT_CORE_ARCHIVE})

set(root ${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER}/simulated)
add_library(fxfix_card_driver MODULE driver.cpp simulated_card.cpp ${borrowed} aie_stubs.cpp.o)
set_target_properties(fxfix_card_driver PROPERTIES
  CXX_VISIBILITY_PRESET default OUTPUT_NAME xrt_core SUFFIX .so.2 LIBRARY_OUTPUT_DIRECTORY ${root}/lib)
# XRT unloads its driver at exit, while the card's thread may still be in it.
target_link_options(fxfix_card_driver PRIVATE LINKER:-Bsymbolic LINKER:-z,nodelete)
target_link_libraries(fxfix_card_driver PRIVATE fxfix_card_model ${XRT_UTILITIES})

add_executable(fxfix_simulated_xclbin write_xclbin.cpp)
target_link_libraries(fxfix_simulated_xclbin PRIVATE fxfix_card_model)
foreach(target fxfix_card_driver fxfix_simulated_xclbin)
  target_include_directories(${target} SYSTEM PRIVATE ${XRT_INCLUDE})
  target_compile_options(${target} PRIVATE ${FXFIX_WARNINGS})
endforeach()

add_custom_command(OUTPUT ${root}/fxfix.xclbin
  COMMAND ${CMAKE_COMMAND} -E make_directory ${root}
  COMMAND fxfix_simulated_xclbin ${PROJECT_SOURCE_DIR}/hw/kernel.xml ${root}/fxfix.xclbin
  DEPENDS fxfix_simulated_xclbin ${PROJECT_SOURCE_DIR}/hw/kernel.xml)
add_custom_target(fxfix_simulated_card DEPENDS fxfix_card_driver ${root}/fxfix.xclbin)
add_dependencies(fxfix fxfix_simulated_card)
