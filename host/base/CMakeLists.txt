fxfix_module(base
  FOLDERS values os files tables
  USES Boost::headers fmt::fmt Threads::Threads
  HIDES ${CCTZ_LIBRARY} ${CSV_LIBRARY} PkgConfig::ZSTD tomlplusplus::tomlplusplus ZLIB::ZLIB)

# Apart, so that turning a feature off compiles little again.
fxfix_module(features FOLDERS features USES fxfix_base APART)
target_compile_definitions(fxfix_features PRIVATE FXFIX_VERSION="${PROJECT_VERSION}")
foreach(feature DPDK XRT VERILATOR HTTP)
  target_compile_definitions(fxfix_features PRIVATE FXFIX_${feature}=$<IF:$<BOOL:${FXFIX_${feature}}>,true,false>)
endforeach()
