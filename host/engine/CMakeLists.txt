fxfix_module(engine
  SOURCES card_runner.cpp card_trouble.cpp cpu_engine.cpp engine.cpp mismatch.cpp rtl_engine.cpp
    verifying_engine.cpp xrt_engine.cpp
  USES fxfix_card fxfix_core fxfix_kernel_model fxfix_system)
