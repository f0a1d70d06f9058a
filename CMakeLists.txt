cmake_minimum_required(VERSION 3.21)
project(
  pulseloop
  VERSION 0.3.0
  DESCRIPTION "Thermal resistance and mass flow of pulsating heat pipes"
  LANGUAGES C)

option(PULSELOOP_TESTS "Build the C tests, if cmocka is installed" ${PROJECT_IS_TOP_LEVEL})
option(PULSELOOP_WERROR "Treat compiler warnings in the source as errors" OFF)
option(PULSELOOP_LTO "Optimize at link time in Release builds, where supported" ON)
option(PULSELOOP_MPI "Let the program share sweeps between MPI ranks" OFF)
set(PULSELOOP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()

include(cmake/Animation.cmake)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Examples.cmake)
include(cmake/Exports.cmake)

# Compiled once, for both the static engine and the shared library.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS
     base/*.c props/*.c models/*.c solver/*.c io/*.c present/*.c jobs/*.c)
add_library(engine_objects OBJECT ${engine_sources})
target_include_directories(engine_objects PUBLIC include .)
target_compile_definitions(engine_objects PUBLIC _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64
                                                 PLP_VERSION="${PROJECT_VERSION}")
target_link_libraries(engine_objects PUBLIC engine_dependencies)
pulseloop_source_options(engine_objects)
pulseloop_embed_animation(engine_objects)
file(GLOB step_sources solver/transient/*.c)
pulseloop_keep_choices_whole(${step_sources})

# Every internal function, for the program and the tests. It is not installed.
add_library(engine STATIC)
target_link_libraries(engine PUBLIC engine_objects)

add_library(library SHARED)
add_library(pulseloop::pulseloop ALIAS library)
target_link_libraries(library PRIVATE engine_objects)
target_include_directories(library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
pulseloop_export_header_only(library ${PROJECT_SOURCE_DIR}/include/pulseloop.h)
set_target_properties(library PROPERTIES OUTPUT_NAME pulseloop EXPORT_NAME pulseloop
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
pulseloop_source_options(library)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
function(pulseloop_program target with_mpi)
  add_executable(${target} ${cli_sources})
  target_link_libraries(${target} PRIVATE engine)
  pulseloop_source_options(${target})
  pulseloop_embed_examples(${target})
  if(with_mpi)
    find_package(MPI REQUIRED COMPONENTS C)
    target_compile_definitions(${target} PRIVATE PLP_MPI)
    target_link_libraries(${target} PRIVATE MPI::MPI_C)
  endif()
endfunction()
pulseloop_program(pulseloop ${PULSELOOP_MPI})

if(PULSELOOP_TESTS)
  enable_testing()
  include(cmake/Tests.cmake)
  add_subdirectory(bench)
  add_subdirectory(validation)
endif()

include(cmake/Python.cmake)
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
