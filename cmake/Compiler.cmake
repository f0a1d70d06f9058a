set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Without contraction, arithmetic rounds alike on every processor. There is no -march: the models
# choose their vector instructions at run time. Nothing reads floating-point exceptions, and
# saying so lets loops with a choice in them be vectorized.
add_compile_options(-fno-math-errno -fno-trapping-math -ffp-contract=off -ffunction-sections
                    -fdata-sections)
add_link_options(LINKER:--as-needed LINKER:--gc-sections)

if(PULSELOOP_SANITIZE)
  add_compile_options(-fsanitize=${PULSELOOP_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${PULSELOOP_SANITIZE})
endif()

set(use_lto OFF)
if(PULSELOOP_LTO AND CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT PULSELOOP_SANITIZE)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT use_lto LANGUAGES C)
endif()
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ${use_lto})

# GCC can keep machine code beside its intermediate code, so that each test links at once instead
# of optimizing the whole engine again.
set(fat_objects OFF)
if(use_lto AND PULSELOOP_TESTS AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  set(fat_objects ON)
endif()

# GCC copies the code after a minimum or a maximum for each outcome, and the vector loops of the
# transient model then work out all the copies.
function(pulseloop_keep_choices_whole)
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS
                                --param=max-jump-thread-duplication-stmts=0)
  endif()
endfunction()

function(pulseloop_source_options target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${PULSELOOP_WERROR}>:-Werror>
                                           $<$<BOOL:${fat_objects}>:-ffat-lto-objects>)
endfunction()
