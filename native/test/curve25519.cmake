# Built only on request, by .ci/steps/38-curve25519.sh.
set(curve_tests ${CMAKE_CURRENT_LIST_DIR})

# The curve test again, over kernels that check every field element against its stated bounds. A
# check after each operation is slow to optimise beyond -O1.
file(GLOB curve_kernels CONFIGURE_DEPENDS ${curve_tests}/../core/curve25519/kernels/*.c)
add_executable(curve25519_bounds EXCLUDE_FROM_ALL ${curve_tests}/curve25519_test.c ${curve_kernels})
target_compile_definitions(curve25519_bounds PRIVATE HG_FIELD_CHECKS)
target_compile_options(curve25519_bounds PRIVATE -O1)
target_link_libraries(curve25519_bounds PRIVATE hagane_core)

# It reads dead stack, which sanitizers forbid.
add_executable(curve25519_stack_residue EXCLUDE_FROM_ALL ${curve_tests}/curve25519/stack_residue.c)
target_link_libraries(curve25519_stack_residue PRIVATE hagane_core)
