add_library(prunus STATIC
  buffer.cpp
)
add_library(prunus::prunus ALIAS prunus)
target_compile_features(prunus PUBLIC cxx_std_20)
target_include_directories(prunus PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(prunus PROPERTIES POSITION_INDEPENDENT_CODE ON)
# Without this, position-independent code may not inline calls within a file.
target_compile_options(prunus PRIVATE -fno-semantic-interposition)
