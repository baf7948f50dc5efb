find_package(CLI11 REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)

add_executable(prunus_command
  arguments.cpp
  explain.cpp
  expression.cpp
  files.cpp
  flags.cpp
  help.cpp
  limits.cpp
  loops.cpp
  main.cpp
  plan_rows.cpp
  print.cpp
  progress.cpp
  proposal.cpp
  report_page.cpp
  run.cpp
  settings.cpp
  signals.cpp
  solve.cpp
  text.cpp
  commands/budget.cpp
  commands/check.cpp
  commands/commands.cpp
  commands/frontier.cpp
  commands/net.cpp
  commands/optimize.cpp
  commands/ratio.cpp
  commands/rollout.cpp
)
set_target_properties(prunus_command PROPERTIES OUTPUT_NAME prunus UNITY_BUILD ON)
if(NOT CMAKE_UNITY_BUILD)
  set_target_properties(prunus_command PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
endif()
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS PRUNUS_VERSION="${PROJECT_VERSION}")
target_link_libraries(prunus_command PRIVATE prunus_io prunus_report CLI11::CLI11
                      ${MUPARSER_LIBRARY})
target_include_directories(prunus_command SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})
# No loop over the nodes is here, and this compiles in half the time.
target_compile_options(prunus_command PRIVATE $<$<CONFIG:Release>:-O1>)
