find_package(CLI11 REQUIRED)

add_executable(prunus_command
  arguments.cpp
  explain.cpp
  files.cpp
  flags.cpp
  help.cpp
  main.cpp
  print.cpp
  progress.cpp
  run.cpp
  settings.cpp
  signals.cpp
  solve.cpp
  text.cpp
  commands/net.cpp
  commands/ratio.cpp
)
set_target_properties(prunus_command PROPERTIES OUTPUT_NAME prunus)
set_source_files_properties(main.cpp PROPERTIES
  COMPILE_DEFINITIONS PRUNUS_VERSION="${PROJECT_VERSION}")
target_link_libraries(prunus_command PRIVATE prunus_io prunus_report CLI11::CLI11)
