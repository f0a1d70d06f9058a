# Gathers what the engine links to in the target engine_dependencies.
add_library(engine_dependencies INTERFACE)

find_package(OpenMP REQUIRED COMPONENTS C)
target_link_libraries(engine_dependencies INTERFACE OpenMP::OpenMP_C)

# Finds files directly: libcsv has no package file, and that of SUNDIALS wants MPI, PETSc and more.
function(pulseloop_depend library header debian_package)
  find_path(${library}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN})
  find_library(${library}_LIBRARY ${library})
  mark_as_advanced(${library}_INCLUDE_DIR ${library}_LIBRARY)
  if(NOT ${library}_INCLUDE_DIR OR NOT ${library}_LIBRARY)
    message(FATAL_ERROR "lib${library} or its header ${header} is missing. On Debian or Ubuntu: "
                        "sudo apt-get install ${debian_package}. docs/install.md lists them all.")
  endif()
  target_include_directories(engine_dependencies SYSTEM INTERFACE ${${library}_INCLUDE_DIR})
  target_link_libraries(engine_dependencies INTERFACE ${${library}_LIBRARY})
endfunction()

pulseloop_depend(sundials_kinsol kinsol/kinsol.h libsundials-dev)
pulseloop_depend(sundials_nvecserial nvector/nvector_serial.h libsundials-dev)
pulseloop_depend(csv csv.h libcsv-dev)
pulseloop_depend(nlopt nlopt.h libnlopt-dev)
pulseloop_depend(cminpack cminpack.h libcminpack-dev cminpack-1)

file(READ ${sundials_kinsol_INCLUDE_DIR}/sundials/sundials_config.h sundials_config)
string(REGEX MATCH "\n#define SUNDIALS_VERSION_MAJOR ([0-9]+)" match "${sundials_config}")
set(sundials_major ${CMAKE_MATCH_1})
if(NOT sundials_major GREATER_EQUAL 6)
  message(FATAL_ERROR "SUNDIALS 6 or later is needed, as in Debian 12 and Ubuntu 24.04. Give the "
                      "prefix of a newer one with -DCMAKE_PREFIX_PATH, in a new build folder.")
endif()

if(sundials_major GREATER_EQUAL 7)
  pulseloop_depend(sundials_core sundials/sundials_core.h libsundials-dev)
  # Every header of a SUNDIALS 7 built with MPI includes mpi.h, and its null communicator can be a
  # symbol of the MPI library. No MPI function is called; --as-needed drops the link if it can.
  if(sundials_config MATCHES "\n#define SUNDIALS_MPI_ENABLED 1")
    find_package(MPI REQUIRED COMPONENTS C)
    target_link_libraries(engine_dependencies INTERFACE MPI::MPI_C)
  endif()
endif()

target_link_libraries(engine_dependencies INTERFACE m)
