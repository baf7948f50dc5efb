# cmake -B build-fuzz -DCMAKE_CXX_COMPILER=clang++ -DPRUNUS_FUZZ=ON \
#       -DPRUNUS_SANITIZE=fuzzer-no-link,address,undefined
# cmake --build build-fuzz --target fuzz_table && mkdir -p build-fuzz/corpus
# build-fuzz/fuzz_table build-fuzz/corpus tests/fuzz/seeds/table -max_total_time=600
target_compile_definitions(prunus_io PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
foreach(name geojson number steinlib table wkt workbook)
  add_executable(fuzz_${name} fuzz_${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE prunus_io)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
