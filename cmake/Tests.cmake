function(pulseloop_link_quickly target)
  if(fat_objects)
    set_target_properties(${target} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
    target_link_options(${target} PRIVATE -fno-lto)
  endif()
endfunction()

# Optimizing the engine at link time takes as long as compiling it. Once, for the program, shows
# that it works.
option(PULSELOOP_QUICK_LIBRARY "With the tests, link the library without optimizing it again" OFF)
if(PULSELOOP_QUICK_LIBRARY)
  pulseloop_link_quickly(library)
endif()

# The end-to-end tests compare the program with a copy that runs on MPI ranks.
find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  pulseloop_program(pulseloop-mpi ON)
  pulseloop_link_quickly(pulseloop-mpi)
endif()

# Solves many random designs; too long for the tests, so built only on request.
add_executable(survey EXCLUDE_FROM_ALL tests/survey/survey.c)
target_link_libraries(survey PRIVATE engine)
add_executable(transient_survey EXCLUDE_FROM_ALL tests/survey/transient.c)
target_link_libraries(transient_survey PRIVATE engine)

# Each test_*.c under tests/ is a cmocka program with access to all internals. The target c_tests builds
# them all.
find_library(cmocka_LIBRARY cmocka)
mark_as_advanced(cmocka_LIBRARY)
if(NOT cmocka_LIBRARY)
  message(STATUS "cmocka (libcmocka-dev) is missing: the C tests are left out")
  return()
endif()

add_custom_target(c_tests)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE engine ${cmocka_LIBRARY})
  pulseloop_link_quickly(${name})
  add_dependencies(c_tests ${name})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()
