# The core, its tests, the kernel fuzzer and the addon, under AddressSanitizer and UBSan.
# scripts/sanitize.js builds this with cmake-js and Clang. The package.json beside it makes cmake-js
# use the Node-API headers that it carries, and not download Node's.
cmake_minimum_required(VERSION 3.20)
project(hagane_sanitized C)
enable_testing()
add_subdirectory(../.. native)

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
# Optimised with checks in them, the unrolled kernels take minutes to compile.
target_compile_options(hagane_core PUBLIC ${sanitizers} -O0 -g1 -gdwarf-4 -fPIC)
target_link_options(hagane_core PUBLIC ${sanitizers})

function(add_addon name folder)
  add_library(${name} MODULE ${ARGN})
  target_include_directories(${name} SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(${name} PRIVATE NAPI_VERSION=8)
  target_link_libraries(${name} PRIVATE hagane_core)
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX .node LIBRARY_OUTPUT_DIRECTORY ${folder})
endfunction()

file(GLOB_RECURSE glue CONFIGURE_DEPENDS ../../addon/*.c)
add_addon(hagane ${PROJECT_BINARY_DIR}/Release ${glue})
add_addon(guard ${PROJECT_BINARY_DIR} ../guard_addon.c)

foreach(name fuzz_kernels guard_planted)
  add_executable(${name} ../${name}.c)
  target_link_libraries(${name} PRIVATE hagane_core)
endforeach()
add_test(NAME fuzz_kernels COMMAND fuzz_kernels 1 256)

function(expect_report fault report)
  add_test(NAME planted_${fault} COMMAND guard_planted ${fault})
  set_tests_properties(planted_${fault} PROPERTIES PASS_REGULAR_EXPRESSION "${report}")
endfunction()

expect_report(page_end "AddressSanitizer: SEGV")
expect_report(page_start "AddressSanitizer: SEGV")
expect_report(heap "AddressSanitizer: heap-buffer-overflow")
expect_report(alignment "runtime error: load of misaligned address")
