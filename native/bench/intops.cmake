# Built on request by bench/src/intops/tiers.ts. It needs the headers only.
add_executable(intops_bench EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/intops.c)
target_include_directories(intops_bench PRIVATE core)
