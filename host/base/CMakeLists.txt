# The library itself is loaded when an archive is met.
add_library(fxfix_archive_headers INTERFACE)
target_include_directories(fxfix_archive_headers SYSTEM INTERFACE ${LibArchive_INCLUDE_DIRS})

fxfix_module(base
  FOLDERS values os files workbook tables
  USES Boost::headers fmt::fmt Threads::Threads
  HIDES ${CCTZ_LIBRARY} ${CSV_LIBRARY} ${CMAKE_DL_LIBS} EXPAT::EXPAT fxfix_archive_headers tomlplusplus::tomlplusplus
    BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::LZ4 PkgConfig::ZSTD ZLIB::ZLIB)

# Apart, so that turning a feature off compiles little again.
fxfix_module(features FOLDERS features USES fxfix_base APART)
target_compile_definitions(fxfix_features PRIVATE FXFIX_VERSION="${PROJECT_VERSION}")
foreach(feature DPDK XRT VERILATOR HTTP)
  target_compile_definitions(fxfix_features PRIVATE FXFIX_${feature}=$<IF:$<BOOL:${FXFIX_${feature}}>,true,false>)
endforeach()
