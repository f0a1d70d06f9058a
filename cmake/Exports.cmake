# Lets `target` export just the PLP_API functions of the header. Hidden visibility alone is not
# enough: GCC exports functions that it clones for several processors.
function(pulseloop_export_header_only target header)
  file(READ ${header} text)
  string(REGEX MATCHALL "\nPLP_API [^(]*\\(" names "${text}")
  list(TRANSFORM names REPLACE ".*[ *\n](plp_[a-z0-9_]+)\\($" "\\1")
  set(script ${PROJECT_BINARY_DIR}/exports.map)
  file(CONFIGURE OUTPUT ${script} CONTENT "{ global: @names@; local: *; };\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  set_property(TARGET ${target} PROPERTY LINK_DEPENDS ${script})
  target_link_options(${target} PRIVATE LINKER:--version-script=${script})
endfunction()
