add_executable(prunus_bench main.cpp measure.cpp)
target_link_libraries(prunus_bench PRIVATE prunus)
