add_executable(kinsol_floor EXCLUDE_FROM_ALL kinsol_floor.c)
target_include_directories(kinsol_floor PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(kinsol_floor PRIVATE engine_dependencies)
pulseloop_source_options(kinsol_floor)

# binding.py builds its own, against the package's library; this one gives the linter its flags.
add_executable(binding EXCLUDE_FROM_ALL binding.c)
target_link_libraries(binding PRIVATE library)
target_compile_definitions(binding PRIVATE _XOPEN_SOURCE=700)

add_executable(transient_run EXCLUDE_FROM_ALL transient_run.c)
target_link_libraries(transient_run PRIVATE engine)
pulseloop_source_options(transient_run)
