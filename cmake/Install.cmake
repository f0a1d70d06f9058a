# The program, the library with its CMake and pkg-config files, the manual and the examples.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pulseloop)
install(TARGETS pulseloop)
install(TARGETS library EXPORT pulseloop INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/pulseloop.h TYPE INCLUDE)

# The shared library hides its dependencies, so the exported target is the whole package.
install(EXPORT pulseloop NAMESPACE pulseloop:: FILE pulseloopConfig.cmake
        DESTINATION ${package_dir})
write_basic_package_version_file(pulseloopConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/pulseloopConfigVersion.cmake DESTINATION ${package_dir})

# Paths from the file's own place hold for any prefix given at install time.
set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_include ${pc_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/pulseloop.pc.in pulseloop.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pulseloop.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/pulseloop.1.gz FORMAT raw COMPRESSION GZip
     PATHS ${PROJECT_SOURCE_DIR}/packaging/pulseloop.1)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS packaging/pulseloop.1)
install(FILES ${PROJECT_BINARY_DIR}/pulseloop.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/pulseloop.bash RENAME pulseloop
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
set(PULSELOOP_ZSH_DIR ${CMAKE_INSTALL_DATADIR}/zsh/site-functions
    CACHE STRING "Where the zsh completion goes, below the prefix")
install(FILES packaging/pulseloop.zsh RENAME _pulseloop DESTINATION ${PULSELOOP_ZSH_DIR})

pulseloop_install_samples(${CMAKE_INSTALL_DATADIR})
install(FILES README.md CITATION.cff TYPE DOC)
install(FILES LICENSE RENAME copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pulseloop developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Solves, sweeps, optimizes and calibrates pulsating heat pipes. Holds the program,
the C library with its header, example cases and published measurements.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
include(CPack)
