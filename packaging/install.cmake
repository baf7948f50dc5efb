# Installs the library as a CMake package, the command with its manual, and makes a .deb of both.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/prunus)
install(TARGETS prunus EXPORT prunus)
install(DIRECTORY include/prunus TYPE INCLUDE)
install(EXPORT prunus NAMESPACE prunus:: FILE prunusConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(prunusConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/prunusConfigVersion.cmake DESTINATION ${package_dir})
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PRUNUS_COMMAND)
  install(TARGETS prunus_command)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)
  install(FILES packaging/completion.bash RENAME prunus
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  add_custom_command(OUTPUT prunus.1.gz
    COMMAND ${CMAKE_COMMAND} -DPRUNUS=$<TARGET_FILE:prunus_command> -DVERSION=${PROJECT_VERSION}
            -P ${PROJECT_SOURCE_DIR}/packaging/manual.cmake
    DEPENDS prunus_command packaging/manual.cmake packaging/prunus.1.in)
  add_custom_target(manual ALL DEPENDS prunus.1.gz)
  install(FILES ${PROJECT_BINARY_DIR}/prunus.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The prunus developers")
  set(CPACK_PACKAGE_DESCRIPTION "A command and a C++ library for the best subtree of a network.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # These are loaded when needed, so no look at the command shows that it depends on them.
  foreach(library IN ITEMS ${PRUNUS_GDAL_FILE} ${PRUNUS_PROJ_FILE})
    execute_process(COMMAND dpkg-query --search ${library} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    list(APPEND loaded_packages ${owner})
  endforeach()
  list(JOIN loaded_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  include(CPack)
endif()
