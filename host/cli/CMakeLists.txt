add_executable(fxfix
  accountability_command.cpp assign_command.cpp book_options.cpp calendar_command.cpp
  command_line.cpp console.cpp doctor_command.cpp exercise_command.cpp explain_command.cpp
  history_command.cpp main.cpp merge_command.cpp products_command.cpp report_command.cpp
  reconcile_command.cpp replay_command.cpp replay_options.cpp rules_command.cpp run_command.cpp
  selftest_command.cpp shared_options.cpp simulate_command.cpp store_options.cpp strikes_command.cpp
  values.cpp verify_command.cpp)
target_compile_options(fxfix PRIVATE ${FXFIX_WARNINGS})
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS FXFIX_VERSION="${PROJECT_VERSION}")
target_link_libraries(fxfix PRIVATE
  fxfix_doctor fxfix_exchange fxfix_live fxfix_replay fxfix_selftest fxfix_store fxfix_view CLI11::CLI11)
