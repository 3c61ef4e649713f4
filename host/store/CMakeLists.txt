fxfix_module(store
  SOURCES audit.cpp database.cpp decision_rows.cpp digest.cpp evidence_rows.cpp fixing_rows.cpp
    revisions.cpp row.cpp store.cpp trail_rows.cpp
  USES fxfix_engine fxfix_publish
  HIDES PkgConfig::MD PkgConfig::SQLITE)
fxfix_embed(fxfix_store StoreFormat1 ${CMAKE_CURRENT_SOURCE_DIR}/format_1.sql)
