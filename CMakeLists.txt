# Cargo builds the libraries; this file wraps them in targets and installs them. See docs/c.md.
cmake_minimum_required(VERSION 3.17...3.31)

function(rankdrop_read_version variable file pattern)
  set(path "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  file(STRINGS "${path}" line REGEX "${pattern}" LIMIT_COUNT 1)
  string(REGEX MATCH "[0-9.]+" version "${line}")
  set(${variable} "${version}" PARENT_SCOPE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
endfunction()

rankdrop_read_version(rankdrop_release Cargo.toml "^version = ")
rankdrop_read_version(rankdrop_abi include/rankdrop.h "^#define RANKDROP_ABI_VERSION ")
project(rankdrop VERSION "${rankdrop_release}" LANGUAGES C
  DESCRIPTION "Exact isolated solutions of determinantal polynomial systems")

if(NOT UNIX)
  message(FATAL_ERROR "rankdrop's CMake build supports Linux, macOS and other Unix systems.")
endif()

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" rankdrop_is_top_level)
option(RANKDROP_INSTALL "Install the libraries, headers and package files" ${rankdrop_is_top_level})
set(RANKDROP_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

include(cmake/build.cmake)
if(RANKDROP_INSTALL)
  include(cmake/install.cmake)
endif()
