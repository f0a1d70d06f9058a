# Writes "examples.inc" for `target`: one initializer {"name", "text"} for each of cases/*.ini.
function(pulseloop_embed_examples target)
  file(GLOB cases CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cases/*.ini)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${cases})
  set(rows "")
  foreach(path IN LISTS cases)
    get_filename_component(name ${path} NAME_WLE)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" text "${bytes}")
    string(APPEND rows "{\"${name}\", \"${text}\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT generated/examples.inc CONTENT "@rows@" @ONLY)
  target_include_directories(${target} SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()

# Installs the cases, measurements and log that the manual's commands read.
function(pulseloop_install_samples data_folder)
  install(DIRECTORY cases validation DESTINATION ${data_folder}/pulseloop
          PATTERN *.py EXCLUDE PATTERN scorecard EXCLUDE PATTERN *.c EXCLUDE PATTERN CMakeLists.txt EXCLUDE
          PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY examples/rig DESTINATION ${data_folder}/pulseloop/examples)
  install(FILES examples/cpu.ini DESTINATION ${data_folder}/pulseloop/examples)
endfunction()
