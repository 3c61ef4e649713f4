fxfix_module(exercise FOLDERS . positions USES fxfix_fixing)
