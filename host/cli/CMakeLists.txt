fxfix_module(cli
  SOURCES accountability_command.cpp assign_command.cpp book_options.cpp calendar_command.cpp
    console.cpp doctor_command.cpp exercise_command.cpp explain_command.cpp history_command.cpp
    manual.cpp manual_command.cpp merge_command.cpp products_command.cpp reconcile_command.cpp
    replay_command.cpp replay_options.cpp report_command.cpp rules_command.cpp run_command.cpp
    selftest_command.cpp shared_options.cpp simulate_command.cpp store_options.cpp strikes_command.cpp
    values.cpp verify_command.cpp
  USES fxfix_doctor fxfix_exchange fxfix_live fxfix_replay fxfix_selftest fxfix_store fxfix_view)

add_executable(fxfix command_line.cpp main.cpp)
target_compile_options(fxfix PRIVATE ${FXFIX_WARNINGS})
target_link_libraries(fxfix PRIVATE fxfix_cli CLI11::CLI11)
