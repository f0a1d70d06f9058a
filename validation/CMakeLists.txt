add_executable(guesses EXCLUDE_FROM_ALL guesses.c)
target_link_libraries(guesses PRIVATE engine)
pulseloop_source_options(guesses)
