fxfix_embed(texts BuiltInRulebook rulebook.toml)
fxfix_module(rules
  SOURCES ${texts} business_days.cpp calendar.cpp future.cpp holiday_reader.cpp option_product.cpp
    product_search.cpp
    rulebook.cpp rulebook_reader.cpp statements.cpp strikes.cpp
  USES fxfix_core
  HIDES fxfix_tables)
