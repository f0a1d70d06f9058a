if(SKBUILD)
  # A wheel holds no links, so the library goes without its version.
  set_property(TARGET library PROPERTY VERSION)
  set_property(TARGET library PROPERTY SOVERSION)
  install(TARGETS library DESTINATION pulseloop)
  install(TARGETS pulseloop DESTINATION ${SKBUILD_SCRIPTS_DIR})
  install(DIRECTORY cases DESTINATION pulseloop)
  pulseloop_install_samples(${SKBUILD_DATA_DIR}/share)
  return()
endif()

# The same package made of links, for use without installing: PYTHONPATH=build/python.
# Whoever builds only the program gets a working one too.
add_dependencies(pulseloop library)
set(package ${PROJECT_BINARY_DIR}/python/pulseloop)
file(REMOVE_RECURSE ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS python/pulseloop/*.py)
foreach(path IN LISTS modules ITEMS ${PROJECT_SOURCE_DIR}/cases
                                    ${PROJECT_BINARY_DIR}/libpulseloop.so)
  get_filename_component(name ${path} NAME)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
