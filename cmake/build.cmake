# Defines rankdrop::rankdrop and rankdrop::static, and the Cargo command behind them.

find_program(RANKDROP_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
get_filename_component(rankdrop_rust_bin "${RANKDROP_CARGO}" DIRECTORY)
find_program(RANKDROP_RUSTC rustc HINTS "${rankdrop_rust_bin}")
if(NOT RANKDROP_CARGO OR NOT RANKDROP_RUSTC)
  message(FATAL_ERROR "rankdrop is built with Rust: install it, or set RANKDROP_CARGO to cargo's path.")
endif()

# The static library needs what Rust's standard library needs, and an empty crate shows that.
set(rankdrop_probe "${PROJECT_BINARY_DIR}/probe")
file(WRITE "${rankdrop_probe}.rs" "")
execute_process(
  COMMAND "${RANKDROP_RUSTC}" --crate-type staticlib --print native-static-libs --color never
    -o "${rankdrop_probe}.a" "${rankdrop_probe}.rs"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  ERROR_VARIABLE rankdrop_notes)
file(REMOVE "${rankdrop_probe}.rs" "${rankdrop_probe}.a")
if(NOT rankdrop_notes MATCHES "native-static-libs: ([^\n]*)")
  message(FATAL_ERROR "${RANKDROP_RUSTC} did not list the system libraries:\n${rankdrop_notes}")
endif()
string(STRIP "${CMAKE_MATCH_1}" rankdrop_system_flags)
string(REPLACE " -" ";-" rankdrop_system_libraries "${rankdrop_system_flags}")

set(rankdrop_static_name librankdrop.a)
set(rankdrop_link_name "librankdrop${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(rankdrop_file_version "${rankdrop_abi}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH}")
if(APPLE)
  set(rankdrop_loader_name "librankdrop.${rankdrop_abi}.dylib")
  set(rankdrop_file_name "librankdrop.${rankdrop_file_version}.dylib")
  set(rankdrop_soname "@rpath/${rankdrop_loader_name}")
else()
  set(rankdrop_loader_name "${rankdrop_link_name}.${rankdrop_abi}")
  set(rankdrop_file_name "${rankdrop_link_name}.${rankdrop_file_version}")
  set(rankdrop_soname "${rankdrop_loader_name}")
endif()

# Cargo runs on every build, as it alone knows what is out of date. It always optimizes, whatever
# the build type: the solver is of no use otherwise.
get_filename_component(rankdrop_target_dir "${RANKDROP_CARGO_TARGET_DIR}" ABSOLUTE BASE_DIR "${CMAKE_BINARY_DIR}")
set(rankdrop_built "${rankdrop_target_dir}/release")
set(rankdrop_libdir "${PROJECT_BINARY_DIR}/lib")
add_custom_target(rankdrop_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${RANKDROP_RUSTC}"
    "${RANKDROP_CARGO}" rustc --lib --crate-type cdylib,staticlib --release --locked
    --no-default-features --target-dir "${rankdrop_target_dir}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${rankdrop_libdir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${rankdrop_built}/${rankdrop_static_name}" "${rankdrop_libdir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${rankdrop_built}/${rankdrop_link_name}" "${rankdrop_libdir}/${rankdrop_file_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${rankdrop_file_name}" "${rankdrop_libdir}/${rankdrop_loader_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink "${rankdrop_loader_name}" "${rankdrop_libdir}/${rankdrop_link_name}"
  BYPRODUCTS "${rankdrop_libdir}/${rankdrop_file_name}" "${rankdrop_libdir}/${rankdrop_static_name}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building rankdrop with Cargo"
  USES_TERMINAL VERBATIM)

set(rankdrop_includes "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/bindings/cpp")
include(cmake/targets.cmake)
rankdrop_add_targets("${rankdrop_libdir}/${rankdrop_file_name}" "${rankdrop_soname}"
  "${rankdrop_libdir}/${rankdrop_static_name}" "${rankdrop_system_libraries}" "${rankdrop_includes}" GLOBAL)
add_dependencies(rankdrop::rankdrop rankdrop_cargo)
add_dependencies(rankdrop::static rankdrop_cargo)
