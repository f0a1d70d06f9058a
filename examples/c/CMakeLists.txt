cmake_minimum_required(VERSION 3.21)
project(example LANGUAGES C)

find_package(pulseloop 0.1 REQUIRED)
add_executable(example main.c)
target_link_libraries(example PRIVATE pulseloop::pulseloop)

add_executable(history history.c)
target_link_libraries(history PRIVATE pulseloop::pulseloop)
