add_library(prunus_assemble STATIC
  area.cpp
  assembler.cpp
  choose_columns.cpp
  column_names.cpp
  constraint_words.cpp
  draft.cpp
  edge_table.cpp
  id_index.cpp
  layer.cpp
  messages.cpp
  node_table.cpp
  records.cpp
  roots.cpp
  spanning.cpp
  map/connect.cpp
  map/segment_index.cpp
  map/shape.cpp
  map/snap.cpp
)
target_link_libraries(prunus_assemble PUBLIC prunus::prunus)
set_target_properties(prunus_assemble PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(prunus_assemble PRIVATE -fno-semantic-interposition)
if(NOT PRUNUS_SANITIZE)
  target_compile_options(prunus_assemble PRIVATE $<$<CONFIG:Release>:-O2>)
endif()
