# Installs the libraries, headers, Maple package and the files that find them. Those hold only
# relative paths, so the prefix can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# FILES copies a link as a link.
install(PROGRAMS "${rankdrop_libdir}/${rankdrop_file_name}" TYPE LIB)
install(FILES
  "${rankdrop_libdir}/${rankdrop_loader_name}"
  "${rankdrop_libdir}/${rankdrop_link_name}"
  "${rankdrop_libdir}/${rankdrop_static_name}"
  TYPE LIB)
install(FILES include/rankdrop.h bindings/cpp/rankdrop.hpp TYPE INCLUDE)
install(DIRECTORY bindings/cpp/rankdrop TYPE INCLUDE)
install(DIRECTORY bindings/maple DESTINATION "${CMAKE_INSTALL_DATADIR}/rankdrop")

set(rankdrop_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/rankdrop")
set(rankdrop_generated "${PROJECT_BINARY_DIR}/package")
configure_package_config_file(cmake/rankdrop-config.cmake.in "${rankdrop_generated}/rankdrop-config.cmake"
  INSTALL_DESTINATION "${rankdrop_package_dir}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR
  NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file("${rankdrop_generated}/rankdrop-config-version.cmake"
  COMPATIBILITY SameMajorVersion)
install(FILES
  "${rankdrop_generated}/rankdrop-config.cmake"
  "${rankdrop_generated}/rankdrop-config-version.cmake"
  cmake/targets.cmake
  DESTINATION "${rankdrop_package_dir}")

file(RELATIVE_PATH rankdrop_pc_includedir "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/rankdrop.pc.in "${rankdrop_generated}/rankdrop.pc" @ONLY)
install(FILES "${rankdrop_generated}/rankdrop.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
