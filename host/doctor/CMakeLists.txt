fxfix_module(doctor
  SOURCES doctor.cpp file_checks.cpp host.cpp host_checks.cpp
  USES fxfix_live
  HIDES fxfix_card)
