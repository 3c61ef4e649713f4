fxfix_module(exchange FOLDERS . USES fxfix_market)
