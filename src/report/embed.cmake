# Writes OUTPUT, a source file that defines what assets.hpp declares. Each of the variables page,
# style and script lists the files to join.
set(source "#include \"report/assets.hpp\"\n\nnamespace prunus::report::assets {\n")
foreach(name IN ITEMS page style script)
  set(bytes "")
  foreach(file IN LISTS ${name})
    file(READ "${file}" hex HEX)
    string(APPEND bytes "${hex}")
  endforeach()
  # Characters rather than a string, whose length compilers may limit.
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND source "static const char ${name}_bytes[] = {${bytes}};\n"
         "const std::string_view ${name}(${name}_bytes, sizeof ${name}_bytes);\n")
endforeach()
file(WRITE "${OUTPUT}" "${source}}\n")
