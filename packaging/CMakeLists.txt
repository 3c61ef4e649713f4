include(CMakePackageConfigHelpers)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/fxfix)
install(TARGETS fxfix_library EXPORT fxfix FILE_SET HEADERS)
install(EXPORT fxfix NAMESPACE fxfix:: FILE fxfix-config.cmake DESTINATION ${config})
write_basic_package_version_file(fxfix-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fxfix-config-version.cmake DESTINATION ${config})
if(NOT FXFIX_PROGRAM)
  return()
endif()

install(TARGETS fxfix_program)
if(FXFIX_HTTP)
  install(TARGETS fxfix_http_protocol DESTINATION ${FXFIX_OWN_FOLDER})
endif()
if(FXFIX_XRT)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/${FXFIX_XRT_FOLDER}/ DESTINATION ${FXFIX_XRT_FOLDER})
endif()
install(FILES ../host/app/live/fxfix.toml ../host/output/http/alerts.yml DESTINATION ${CMAKE_INSTALL_DATADIR}/fxfix)
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs ../examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES /usr/share/doc/libjs-chart.js/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}
  RENAME copyright-of-chart.js OPTIONAL)
install(FILES fxfix.service fxfix-setup.service DESTINATION lib/systemd/system)
install(FILES fxfix.sysusers DESTINATION lib/sysusers.d RENAME fxfix.conf)

add_custom_command(OUTPUT fxfix.1.gz fxfix.bash
  COMMAND fxfix_program manual > fxfix.1
  COMMAND gzip -9nf fxfix.1
  COMMAND fxfix_program manual --completion > fxfix.bash
  DEPENDS fxfix_program)
add_custom_target(fxfix_manual ALL DEPENDS fxfix.1.gz fxfix.bash)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fxfix.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/fxfix.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME fxfix)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
# These are loaded by name as it runs, so dpkg-shlibdeps cannot see them.
set(loaded tzdata libarchive13 libsystemd0)
if(FXFIX_DPDK)
  list(APPEND loaded librte-mempool-ring23 librte-net-pcap23)
  # A host needs only its own NIC's driver, and `fxfix doctor` names one that is missing.
  set(drivers ice i40e iavf igc ixgbe e1000- sfc mlx5- bnxt ena virtio af-packet)
  list(TRANSFORM drivers PREPEND librte-net-)
  list(TRANSFORM drivers APPEND 23)
  # The firmware is the E810's DDP package. `fxfix setup` runs ip and modprobe.
  set(recommended ${drivers} "firmware-misc-nonfree | firmware-intel-misc" iproute2 kmod dpdk)
  list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
endif()
if(FXFIX_XRT)
  list(APPEND loaded libxrt1)
endif()
list(JOIN loaded ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The fxfix project")
set(CPACK_PACKAGE_DESCRIPTION "The program, a systemd unit, and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION misc)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm
  ${CMAKE_CURRENT_SOURCE_DIR}/triggers)
include(CPack)
