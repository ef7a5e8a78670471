# The curve test again, over kernels that check every field element against its stated bounds.
# Cross builds skip it: the bounds are the same everywhere.
set(curve_tests ${CMAKE_CURRENT_LIST_DIR})
if(NOT CMAKE_CROSSCOMPILING)
  file(GLOB curve_kernels CONFIGURE_DEPENDS ${curve_tests}/../core/curve25519/kernels/*.c)
  add_executable(curve25519_bounds_test ${curve_tests}/curve25519_test.c ${curve_kernels})
  target_compile_definitions(curve25519_bounds_test PRIVATE HG_FIELD_CHECKS)
  # A check after each operation is slow to optimise further.
  target_compile_options(curve25519_bounds_test PRIVATE $<$<NOT:$<C_COMPILER_ID:MSVC>>:-O1>)
  target_link_libraries(curve25519_bounds_test PRIVATE hagane_core)
  add_test(NAME curve25519_bounds_test COMMAND curve25519_bounds_test)
endif()

# It reads dead stack, which sanitizers forbid, so it is built only on request.
add_executable(curve25519_stack_residue EXCLUDE_FROM_ALL ${curve_tests}/curve25519/stack_residue.c)
target_link_libraries(curve25519_stack_residue PRIVATE hagane_core)
