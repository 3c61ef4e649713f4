fxfix_embed(texts StoreFormat1 format_1.sql)
fxfix_module(store
  SOURCES ${texts} audit.cpp database.cpp decision_rows.cpp digest.cpp evidence_rows.cpp fixing_rows.cpp
    revisions.cpp row.cpp store.cpp trail_rows.cpp
  USES fxfix_engine fxfix_publish
  HIDES PkgConfig::MD PkgConfig::SQLITE)
