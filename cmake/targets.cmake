# The targets are the same in a build tree and in an installed package. Any further argument, such
# as GLOBAL, goes to add_library.
function(rankdrop_add_targets shared soname static system_libraries includes)
  add_library(rankdrop::rankdrop SHARED IMPORTED ${ARGN})
  set_target_properties(rankdrop::rankdrop PROPERTIES
    IMPORTED_LOCATION "${shared}"
    IMPORTED_SONAME "${soname}"
    INTERFACE_INCLUDE_DIRECTORIES "${includes}")

  add_library(rankdrop::static STATIC IMPORTED ${ARGN})
  set_target_properties(rankdrop::static PROPERTIES
    IMPORTED_LOCATION "${static}"
    INTERFACE_LINK_LIBRARIES "${system_libraries}"
    INTERFACE_INCLUDE_DIRECTORIES "${includes}")
endfunction()
