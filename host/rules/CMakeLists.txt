fxfix_embed(texts BuiltInRulebook rulebook.toml)
fxfix_module(rules FOLDERS . SOURCES ${texts} USES fxfix_base)
