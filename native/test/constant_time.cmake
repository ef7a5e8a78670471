# Each file in constant_time/ is a program to run under a memory checker: see check.h there.
set(HAGANE_CONSTANT_TIME "" CACHE STRING "The checker to build for: valgrind or msan")
if(NOT HAGANE_CONSTANT_TIME)
  return()
endif()

# Line numbers for the reports, in the newest format that Valgrind 3.19 reads.
target_compile_options(hagane_core PUBLIC -gdwarf-4 -g1)

if(HAGANE_CONSTANT_TIME STREQUAL "valgrind")
  set(checker valgrind --quiet --error-exitcode=1)
  set(report "depends on uninitialised value|Use of uninitialised value")
elseif(HAGANE_CONSTANT_TIME STREQUAL "msan")
  set(checker env MSAN_OPTIONS=allow_addr2line=1:external_symbolizer_path=/usr/bin/addr2line)
  set(report "MemorySanitizer: use-of-uninitialized-value")
  # Passing a secret to a function is no leak. MemorySanitizer cannot see into assembly.
  target_compile_options(hagane_core PUBLIC -fsanitize=memory -fno-sanitize-memory-param-retval
                         -include ${CMAKE_CURRENT_LIST_DIR}/constant_time/msan_builtins.h)
  target_compile_definitions(hagane_core PUBLIC HG_CHECK_WITH_MSAN HAGANE_NO_INLINE_ASM)
  target_link_options(hagane_core PUBLIC -fsanitize=memory)
else()
  message(FATAL_ERROR "HAGANE_CONSTANT_TIME must be valgrind or msan; got ${HAGANE_CONSTANT_TIME}")
endif()

set(HAGANE_PREBUILD_CC "" CACHE FILEPATH "A prebuild's compiler, with its flags built in")
set(HAGANE_PREBUILD_OBJECTS "" CACHE STRING "That prebuild's core, to check in place of our own")

# Its compiler builds the program too, since much of the core is inline functions.
function(add_prebuild_program name source)
  add_custom_command(
    OUTPUT ${name}.o
    COMMAND ${HAGANE_PREBUILD_CC} -I${PROJECT_SOURCE_DIR}/core -idirafter /usr/include
            -c ${source} -o ${name}.o
    DEPENDS ${source} ${HAGANE_PREBUILD_OBJECTS} ${check_headers})
  add_executable(${name} ${name}.o ${HAGANE_PREBUILD_OBJECTS})
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C)
endfunction()

add_custom_target(constant_time)
set(check_headers ${CMAKE_CURRENT_LIST_DIR}/check.h ${CMAKE_CURRENT_LIST_DIR}/constant_time/check.h)
file(GLOB programs CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/constant_time/*.c)
foreach(source ${programs})
  get_filename_component(stem ${source} NAME_WE)
  set(name constant_time_${stem})
  if(HAGANE_PREBUILD_CC)
    add_prebuild_program(${name} ${source})
  else()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE hagane_core)
  endif()
  add_dependencies(constant_time ${name})
  add_test(NAME ${name} COMMAND ${checker} $<TARGET_FILE:${name}>)
  if(stem MATCHES "^planted")
    set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${report}")
  endif()
endforeach()
