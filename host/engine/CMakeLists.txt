fxfix_module(engine
  SOURCES cpu_engine.cpp engine.cpp rtl_engine.cpp verifying_engine.cpp
  USES fxfix_core fxfix_kernel_model)
